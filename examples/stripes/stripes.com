# A plate with a hole. The source and the fixed values make u a paraboloid whose peak is 1.
fem define mesh;c rectangle size 1.2,1 cells 12,10 hole 5,8,4,7
fem define equation;c poisson
fem define material;c source 4
fem define initial;c fix "1 - (x - 0.2)^2 - (y - 0.2)^2" nodes boundary

# Column by column: the fewest stripes, but they overlap, and a row takes about two cycles.
fem renumber columnwise
fem list stripes network

# Three colours: two more stripes, which keep apart, and a row takes one cycle.
fem renumber colour 3
fem list stripes network

fem define solve;c method cg storage stripes tolerance 1e-12
fem solve
fem list solution
fem draw matrix;stripes.png title "The stripes of a pierced grid, in three-colour order"
