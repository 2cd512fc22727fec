# A strip of 2,000 or 20,000 quadrilaterals: its files, groups, listings and edits.
$cells = 50 * $size
fem define mesh;c rectangle size $size,1 cells $cells,40
fem define fibres;c angle "10*x"
fem define field;d
fem define elements;d field
fem define parameters;w;m minimal
fem define regions;w;m
fem define coordinates;w;m
fem define bases;w;m
fem define nodes;w;m
fem define elements;w;m
fem define fibres;w;m
fem define elements;w;m fibre
fem define field;w;m
fem define elements;w;m field
fem export nodes;m
fem export elements;m
fem export vtk;m
fem import mesh;m.exnode
fem reallocate
fem define parameters;r;m
fem define regions;r;m
fem define coordinates;r;m
fem define bases;r;m
fem define nodes;r;m
fem define elements;r;m
fem define fibres;r;m
fem define elements;r;m fibre
fem define field;r;m
fem define elements;r;m field
fem define nodes;r;m
fem group nodes where "y < 0.5" as low
fem group nodes all_nodes exclude low as high
fem group nodes common low and boundary as rim
fem group nodes external as outside
fem group elements where "y < 0.5" as half
fem group elements all_elements external s2=0 as bottom
fem group nodes xi2=0 elements half as under
fem group nodes in elements half as within
fem group faces where "y < 0.001" as floor
fem group faces allfaces external as skin
fem list mesh
fem list nodes
fem list nodes cartesian
fem list nodes groups
fem list elements
fem list elements total
fem list faces
fem list lines
fem list groups
fem list bases
fem list regions
fem list coordinates
fem list parameters memory
fem draw mesh;m.png
fem draw mesh;m.svg fibres
fem change nodes translate by 1,0
fem change nodes rotate by 30 nodes low,high
fem change nodes map x "y + 0.01*sin(x)"
fem change nodes reflect in 1
fem export vtk;m
fem update field from geometry
fem update geometry from field
fem renumber rcm
fem renumber cuthill_mckee
fem renumber nested_dissection
fem renumber mesh node_offset 10 element_offset 20
fem renumber compact
fem merge nodes
fem refine xi 1,2
fem refine xi 1 elements half
fem define mesh;c rectangle size $size,1 cells $cells,40 hole 2,3,2,3
fem renumber columnwise
fem renumber colour 3
fem define field;d elements
fem define field;w;m elements
fem define field;r;m elements
fem define mesh;c rectangle size $size,1 cells $cells,40 space 3
fem define coordinates 2,1
fem define mesh;c regular even_spacing basis 1 start 0 0 end $size 1 spacing $cells 40
