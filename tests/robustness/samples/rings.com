fem define mesh;c rectangle size 1,1 cells 1,1
fem define mesh;r;rings
fem list nodes
fem list mesh
