# Linear elasticity on a bar of 900 or 9,000 tetrahedra, then of 100 or 1,000 bricks.
$cells = 6 * $size
fem define mesh;c box size $size,1,1 cells $cells,5,5 shape tet4
fem define equations;c elasticity
fem define materials;c young 1000 poisson_ratio 0.3 body_force 0,0,-1
fem define initial;c fix 0 nodes zmin
fem define initial;c pressure 1 faces zmax
fem solve
fem list stress
fem list strain
fem list nodes displacement
fem list nodes reactions
fem list faces
fem list cavity faces zmax
fem evaluate integral "von_mises"
fem draw solution;u.png variable von_mises deformed
fem draw solution;u.svg
fem export vtk;u
fem export nodes;u field
fem export elements;u field
fem change nodes deformed
fem refine

$cells = 4 * $size
fem define mesh;c box size $size,1,1 cells $cells,5,5
fem define equations;c modal
fem define materials;c young 1000 poisson_ratio 0.3 density 1
fem define initial;c fix 0 nodes xmin
fem define solve;c modes 3
fem solve
fem list modal vector
fem export vtk;modes
