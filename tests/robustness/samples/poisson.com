fem define mesh;c rectangle size 2,1 cells 2,1
fem define equation;r;poisson
fem define material;r
fem define initial;r
fem define solve;r
fem solve
fem list solution
