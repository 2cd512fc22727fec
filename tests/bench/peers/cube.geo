// The unit cube in tetrahedra, with `cells` of them along each edge.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Mesh.MeshSizeMin = 1 / cells;
Mesh.MeshSizeMax = 1 / cells;
Mesh.Algorithm3D = 10;
