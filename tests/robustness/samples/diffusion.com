fem define mesh;c line size 1 cells 3
fem define equation;r;diffusion
fem define material;r
fem define initial;r
fem define solve;r
fem solve
fem list solution
