# NAFEMS LE10: a quarter of a thick elliptic plate, under pressure. Units are m and MPa.
set capacity grow

# A box bends into the quarter: x runs outwards, and y round from the x axis.
fem define mesh;c box size 1,1,0.6 cells 12,12,6 origin 0,0,-0.3 shape hex27
fem change nodes map "x*(1 + x)/2" "y*(1 + y)/2" z
fem change nodes map "(2 + 1.25*x) * cos(pi*y/2)" "(1 + 1.75*x) * sin(pi*y/2)" z
fem group nodes xmax where "abs(z) < 1e-9" as midline

fem define equation;c elasticity
fem define material;c young 210e3 poisson_ratio 0.3
fem define initial;c fix 0 component y nodes ymin,xmax
fem define initial;c fix 0 component x nodes ymax,xmax
fem define initial;c fix 0 component z nodes midline
fem define initial;c pressure 1 faces zmax
fem solve

fem evaluate solution at 2,0,0.3 quantity stress_yy
fem draw solution;nafems_le10.png variable stress_yy range -6,6 view -1,-1.5,1.2 title "NAFEMS LE10: stress along y, in MPa"
