# Cook's membrane: a tapered panel, clamped on the left and sheared upwards on the right.
set capacity grow
fem define mesh;c rectangle size 1,1 cells 32,32 shape quad9
fem change nodes map "48*x" "44*x + (44 - 28*x) * y"
fem define equation;c elasticity plane_stress
fem define material;c young 1 poisson_ratio 1/3
fem define initial;c fix 0 nodes xmin
fem define initial;c traction 0,1/16 faces xmax
fem solve

fem evaluate solution at 48,52 quantity uy
fem evaluate reactions
fem draw solution;cook.png variable von_mises range 0,0.35 deformed scale 0.2 width 640 title "Cook's membrane: von Mises stress"
