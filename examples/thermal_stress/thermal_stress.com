# A quarter of a long steel pipe, in newtons and millimetres, whose bore is 100 degrees the hotter.
set capacity grow
fem define mesh;c rectangle size 100,1 origin 100,0 cells 24,16 shape quad9
fem change nodes map "x * cos(y * pi/2)" "x * sin(y * pi/2)"

fem define equation;c laplace
fem define initial;c fix 100 nodes xmin
fem define initial;c fix 0 nodes xmax
fem solve
fem update field from solution

fem define equation;c elasticity plane_strain
fem define material;c young 200e3 poisson_ratio 0.3 expansion 1.2e-5 temperature field_1
fem define initial;c fix 0 component y nodes ymin
fem define initial;c fix 0 component x nodes ymax
fem solve

fem evaluate solution at 100,0 quantity stress_yy
fem evaluate solution at 200,0 quantity stress_yy
fem draw solution;thermal_stress.png variable von_mises width 640 title "A heated pipe: von Mises stress"
