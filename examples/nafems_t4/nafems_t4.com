# NAFEMS T4: a plate that is hot along one edge, and cooled by convection along two. Units are SI.
set capacity grow
fem define mesh;c rectangle size 0.6,1 cells 24,40 shape quad9
fem define equation;c laplace
fem define material;c conductivity 52
fem define initial;c fix 100 nodes ymin
fem define initial;c convection 750 ambient 0 faces xmax,ymax
fem solve

fem evaluate solution at 0.6,0.2 quantity u
fem draw solution;nafems_t4.png width 560 title "NAFEMS T4: temperature"
