fem define mesh;c rectangle size 2,1 cells 4,2 hole 2,2,1,1
fem group nodes 1..5:2,xmax as edge
fem group elements 1,2 as left
fem change nodes map "x + 0.1*y" y
fem refine xi 1
fem renumber rcm
fem define equation;c poisson
fem define material;c source "1 + x" conductivity 2
fem define initial;c fix 0 nodes xmin
fem define initial;c flux 1 faces ymax
fem define solve;c method profile format block
fem solve
fem list solution
fem list stripes network
fem export vtk;out
