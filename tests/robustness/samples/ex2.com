fem import mesh;ex2.ex2
fem list nodes
fem list elements
fem list groups
fem list mesh
fem export elements;out
