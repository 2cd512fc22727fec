# NAFEMS LE1: a quarter of an elliptic membrane, pulled outwards along its rim. Units are m and MPa.
set capacity grow

# A unit square bends into the quarter: x runs outwards, and y round from the x axis.
fem define mesh;c rectangle size 1,1 cells 32,48 shape quad9
fem change nodes map "x*(1 + x)/2" "y*(1 + y)/2"
fem change nodes map "(2 + 1.25*x) * cos(pi*y/2)" "(1 + 1.75*x) * sin(pi*y/2)"

fem define equation;c elasticity plane_stress
fem define material;c young 210e3 poisson_ratio 0.3 thickness 0.1
fem define initial;c fix 0 component y nodes ymin
fem define initial;c fix 0 component x nodes ymax
fem define initial;c pressure -10 faces xmax
fem solve

fem evaluate solution at 2,0 quantity stress_yy
fem draw solution;nafems_le1.png variable stress_yy title "NAFEMS LE1: stress along y, in MPa"
