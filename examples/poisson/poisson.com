fem define mesh;c rectangle size 1,1 cells 10,10
fem define equation;c poisson
fem define material;c source 1
fem define initial;c fix 0 nodes boundary
fem solve
fem list solution
fem draw solution;poisson.png title "Poisson's equation on a square"
