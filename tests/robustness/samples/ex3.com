fem import mesh;ex3.ex3
fem list nodes
fem list elements
fem list groups
fem list mesh
fem export elements;out
