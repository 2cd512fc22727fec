fem import mesh;gmsh4.msh
fem list nodes
fem list elements
fem list groups
fem list mesh
