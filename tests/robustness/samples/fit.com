fem define mesh;c rectangle size 2,1 cells 2,1
fem define field;d
fem define elements;d field
fem define data;r;fit field num_fields 1
fem define xi;r
fem define fit;r field
fem fit
fem list data statistics
