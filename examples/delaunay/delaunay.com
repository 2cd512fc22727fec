# The triangulation has more nodes than the start-up parameters allow.
set capacity grow

fem define coordinates;r;plate
fem define bases;r
fem define nodes;r
fem define mesh;r
fem list mesh

fem define equation;c poisson
fem define material;c source 1
fem define initial;c fix 0 nodes boundary
fem solve
fem list solution
fem draw solution;delaunay.png title "A plate with a hole"
