# NAFEMS FV32: the free vibration of a tapered membrane, clamped at its wide end. Units are SI.
set capacity grow
fem define mesh;c rectangle size 10,2 cells 32,16 origin 0,-1 shape quad9
fem change nodes map x "y * (2.5 - 0.2*x)"
fem define equation;c modal plane_stress
fem define material;c young 200e9 poisson_ratio 0.3 density 8000 thickness 0.05
fem define initial;c fix 0 nodes xmin
fem solve

fem list modal
fem draw solution;nafems_fv32.png variable mode_4 deformed title "NAFEMS FV32: the fourth mode"
