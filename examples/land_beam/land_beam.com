# Problem 1 of Land et al. (2015): a beam of heart muscle, bent by a pressure on its underside.
set capacity grow
fem define mesh;c box size 10,1,1 cells 20,2,2 shape hex27

fem define equation;c finite_elasticity
fem define material;c law guccione constants 2,8,2,4
fem define initial;c fix 0 nodes xmin
fem define initial;c pressure 0.004 faces zmin
fem solve

fem evaluate solution at 10,0.5,1 quantity displacement
fem draw solution;land_beam.png deformed variable fibre_stretch title "Land's beam"
