# Curved elements, their scale factors and their mappings.
$cells = 25 * $size
fem define mesh;c rectangle size $cells,20 cells $cells,20 shape hermite
fem change nodes map x "y + 0.1*sin(x)"
fem update nodes derivative 1 linear
fem update scale_factors normalise
fem update scale_factors unit
fem define lines;c
fem list lines
fem export nodes;m
fem export elements;m
fem export vtk;m
fem draw mesh;m.png
fem import mesh;m.exnode
fem define equations;c poisson
fem define initial;c fix "x*y" nodes boundary
fem solve
fem list nodes solution
fem list nodes reactions
fem export nodes;u field
fem refine xi 1

# Factors that are read in: by element, then by line.
sub choose_factors { open my $file, '<', 'm.ipbase' or die $!; save('m.ipbase', join('', <$file>) =~ s/\d\s*$/$_[0]\n/r) }
fem define mesh;c rectangle size $cells,20 cells $cells,20 shape hermite
fem define $_;w;m for qw(bases nodes elements)
choose_factors(2)
fem define $_;r;m for qw(bases nodes elements)
fem define lines;w;m
fem define lines;r;m
choose_factors(3)
fem define $_;r;m for qw(bases nodes elements)
fem define lines;w;m
fem define lines;r;m

$count = 1000 * $size
fem reallocate
fem define mesh;c line size 1 cells $count shape hermite
fem define coordinates;r;mapping;$samples
$tie = " For the Xj(1) coordinate:\n Is the nodal position mapped out [N]? N\n Is the derivative wrt direction 1 is mapped out [N]? Y\n Enter node, version, direction, derivative numbers to map to [1,1,1,1]: 1,1,1,2\n Enter the mapping coefficient [1]: 1\n"
save('m.ipmap', " Define node position mapping [N]? Y\n The number of nodes with special mappings is [1]: $count\n", map(" Node number [1]: $_\n$tie", 2 .. $count + 1))
fem define mapping;r;m
