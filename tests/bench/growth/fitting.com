# 2,000 or 20,000 points near a surface of 100 or 1,000 elements.
$count = 2000 * $size
$cells = 10 * $size
srand 1
save('points.csv', map(sprintf("%f,%f,%f\n", rand($size), rand(1), rand(0.01)), 1 .. $count))
fem define mesh;c rectangle size $size,1 cells $cells,10 shape hermite space 3
fem import data;points
fem change data translate by 0,0,0.01
fem define data;w;m
fem cancel data
fem define data;r;m
fem define xi;c linear
fem define xi;c orthogonal
fem define xi;c closest
fem define xi;w;m
fem define xi;r;m
fem list xi
fem list data
fem list data errors
fem list data errors by_elements
fem export data;m errors
fem export data;m vtk
fem draw mesh;m.png data
fem update field from geometry
fem define fit;c geometry smoothing 0.001,0.01
fem define fit;w;m geometry
fem define fit;r;m geometry
fem list fit
fem fit
fem update nodes fit
fem update xi
fem fit iterate 2 tolerance 0
fem define data;c from_xi
fem define xi;c contact_points faces boundary points 2
