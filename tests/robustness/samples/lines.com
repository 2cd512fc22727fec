fem define coordinates;r;geometry
fem define bases;r;lines
fem define nodes;r;geometry
fem define elements;r;geometry
fem define lines;r;lines
fem list lines
fem list mesh
