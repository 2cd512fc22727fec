# A strip of triangles in which each cell is an entity, and every tenth has a group of its own.
$count = 2000 * $size
@nodes = map(sprintf("%d %d %d 0\n", $_ + 1, $_ / 2, $_ % 2), 0 .. $count + 1)
@cells = map(sprintf("%d 2 2 %d %d %d %d %d\n", $_, $_ % 10 ? 1 : $_, $_, $_, $_ + 1, $_ + 2), 1 .. $count)
save('m.msh', "\$MeshFormat\n2.2 0 8\n\$EndMeshFormat\n\$Nodes\n", $count + 2, "\n", @nodes, "\$EndNodes\n\$Elements\n$count\n", @cells, "\$EndElements\n")
fem import mesh;m.msh
fem list groups
fem export vtk;m
fem renumber rcm
fem refine
