fem define regions;r;geometry
fem define coordinates;r
fem define bases;r
fem define nodes;r
fem define elements;r
fem define fibre;r
fem define elements;r fibre
fem define field;r
fem define elements;r field
fem list nodes
fem list elements
fem define fibre;w;out
fem define field;w;out
fem list mesh
fem export vtk;out
