fem import mesh;gmsh2.msh
fem list nodes
fem list elements
fem list groups
fem list mesh
