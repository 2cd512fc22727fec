fem define mesh;c line size 1 cells 2 shape hermite
fem define coordinates;r;mapping
fem define mapping;r;mapping
fem list nodes
