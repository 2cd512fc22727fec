# Finite elasticity on a bar of 20 or 200 bricks.
$cells = 5 * $size
fem define mesh;c box size $size,1,1 cells $cells,2,2 shape hex27
fem define fibres;c angle "60*z - 30"
fem define equations;c finite_elasticity
fem define materials;c law neo_hookean constants 1
fem define initial;c fix 0 nodes zmin
fem define initial;c pressure 0.01 faces zmax
fem solve
fem list solution
fem list stress
fem list strain
fem list nodes solution
fem list elements deformed
fem list cavity faces zmax deformed
fem evaluate reactions nodes zmin
fem export gauss;u
fem export nodes;u field
fem export elements;u field
fem export vtk;u
fem update geometry from solution

# The same from files.
$count = 100 * $size
fem reallocate
fem define mesh;c box size $count,1,1 cells $count,1,1
fem define;add bases;r;finite;$samples
sub adapt { open my $file, '<', "$samples/finite.$_[0]" or die $!; save("m.$_[0]", <$file>) }
adapt($_) for qw(ipequa ipmate ipacti ipinit)
fem define equations;r;m
fem define materials;r;m
fem define active;r;m
fem define active;w;m
fem define initial;r;m
fem update pressure boundary elements all auxillary 1 increment 0.5
fem define equations;w;m
fem define materials;w;m
fem define initial;w;m
fem define initial;r;m
