# Problem 3 of Land et al. (2015): a ventricle that contracts against a pressure.
set capacity grow

# In the box, x runs round the ventricle, y from its apex to its base, and z through its wall.
fem define mesh;c box size 1,1,1 cells 8,12,2 shape hex27
fem define fibre;c angle "90-180*z"
$short = "(7+3*z)"
$long = "(17+3*z)"
$u = "(y*(pi-acos(5/$long))-pi)"
fem change nodes map "$short*sin($u)*cos(2*pi*x)" "$short*sin($u)*sin(2*pi*x)" "$long*cos($u)"
fem merge nodes
fem list cavity faces zmin

fem define equation;c finite_elasticity
fem define material;c law guccione constants 2,8,2,4 active_stress 60
fem define initial;c fix 0 nodes ymax
fem define initial;c pressure 15 faces zmin
fem solve

fem evaluate solution at 0,0,-17 quantity uz
printf " endocardial apex = %.3f\n", $UZ - 17
fem evaluate solution at 0,0,-20 quantity uz
printf " epicardial apex = %.3f\n", $UZ - 20
fem list cavity faces zmin deformed
fem draw solution;land_contraction.png deformed title "A ventricle, contracted"
