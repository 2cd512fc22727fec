fem import mesh;gmsh4_binary.msh
fem list nodes
fem list elements
fem list groups
fem list mesh
