fem define mesh;c rectangle size 1,1 cells 1,1
fem define mesh;r;block
fem list nodes
fem list mesh
