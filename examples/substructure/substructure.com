# A bar of length 4 and width 1, fixed at its left end, with a unit source.
fem define mesh;c rectangle size 4,1 cells 40,1
fem define equation;c poisson
fem define material;c source 1
fem define initial;c fix 0 nodes xmin
fem renumber rcm

# Condense everything onto the two nodes of the right end.
fem define solve;c method profile format block substructure nodes xmax
fem list solve
fem list matrix CONDENSED,CONDENSED_LOAD values

# Solve for those two, and recover the interior.
fem solve
fem list solution
fem draw solution;substructure.png title "A bar, recovered from its free end"
