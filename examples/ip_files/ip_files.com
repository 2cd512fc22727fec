# The first command names the files, and the next three keep that name.
fem define coordinates;r;diamond
fem define bases;r
fem define nodes;r
fem define elements;r
fem list mesh

fem define equation;c poisson
fem define material;c source 1
fem define initial;c fix 0 nodes boundary
fem solve
fem list solution
fem draw mesh;ip_files.png numbers title "A mesh from CMISS files"
