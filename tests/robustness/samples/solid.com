fem define coordinates;r;solid
fem define bases;r
fem define nodes;r
fem define elements;r
fem list nodes
fem list elements
fem list mesh
fem export elements;out
