# 312 nodes do not fit the start-up parameters. eval lets the script go on after the error.
eval { fem define mesh;c rectangle size 1,1 cells 25,11 }
fem list parameters np

# Write the parameters, raised to what was needed, and read them back.
fem define parameters;w;plate required
fem define parameters;r;plate

fem define mesh;c rectangle size 1,1 cells 25,11
fem define equation;c poisson
fem define material;c source 1
fem define initial;c fix 0 nodes xmin,xmax
fem solve
fem list solution
fem draw solution;running_out.png title "A plate held at both ends"
