fem define mesh;c box size 1,1,1 cells 1,1,1
fem define;add bases;r;finite
fem define equation;r
fem define material;r
fem define active;r
fem define initial;r
fem define solve;r
fem solve
fem list solution
