fem define coordinates;r;triangles
fem define bases;r
fem define nodes;r
fem define mesh;r
fem list mesh
