fem import mesh;ex.exnode
fem list nodes
fem list elements
fem list groups
fem list mesh
fem export elements;out
