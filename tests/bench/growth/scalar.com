# Poisson's equation and diffusion on 2,000 or 20,000 quadrilaterals. The strip keeps its width, so
# that even a profile solve should grow in step.
$cells = 50 * $size
fem define mesh;c rectangle size 1,$size cells 40,$cells
fem define equations;c poisson
fem define materials;c source "1 + x" conductivity 2
fem define initial;c fix 0 nodes xmin
fem define initial;c flux 1 faces xmax
fem define initial;c convection 1 ambient 0 faces ymax
fem assemble
fem solve
fem list solution
fem list nodes solution
fem list nodes flux
fem list equations
fem list materials
fem list initial
fem list solve
fem list matrix GK sparsity_pattern values rows all
fem list matrix sketch
fem list stripes greedy network
fem list timing
fem evaluate solution at 0.5,0.5
fem evaluate integral "u^2"
fem evaluate integral "u*nx" faces boundary
fem evaluate error "x"
fem evaluate reactions nodes xmin
fem draw solution;u.png
fem draw solution;u.svg
fem draw matrix;k.png
fem export nodes;u field
fem export elements;u field
fem export vtk;u
fem export matrix;k GKK
fem export matrix;f GRR
fem write matrix;k matrices GKK,GRR
fem update field from solution
fem update solution substitute field
fem define solve;c method cg
fem solve
fem define solve;c method gmres
fem solve
fem define solve;c method profile
fem solve
fem define solve;c method cg storage stripes
fem solve
fem cancel initial

fem define equations;c poisson
fem define materials;c source "1 + x"
fem define initial;c fix 0 nodes xmin,xmax
fem define solve;c method direct storage compressed_row
fem define equations;w;p
fem define materials;c source 1
fem define materials;w;p
fem define initial;w;p
fem define solve;w;p
fem define equations;r;p
fem define materials;r;p
fem define initial;r;p
fem define solve;r;p
fem solve

fem define equations;c diffusion
fem define initial;c fix 1 nodes xmin
fem define solve;c history u
fem solve to 0.3 delta_t 0.1
fem export vtk;series

fem reallocate
fem import matrix;k
fem import matrix;f GR
fem renumber rcm
fem solve
fem read matrix;k
