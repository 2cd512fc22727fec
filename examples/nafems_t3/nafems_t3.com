# NAFEMS T3: a steel wall, with one face held at 0 C while the other swings. Units are SI.
fem define mesh;c line size 0.1 cells 40 shape line3
fem define equation;c diffusion
fem define material;c conductivity 35 capacity "7200 * 440.5"
fem define initial;c fix 0 nodes xmin
fem define initial;c fix "100 * sin(pi*t/40)" nodes xmax
fem define solve;c theta 0.5
fem solve to 32 delta_t 0.1

fem evaluate solution at 0.08 quantity u
fem draw solution;nafems_t3.png title "NAFEMS T3: temperature after 32 s"
