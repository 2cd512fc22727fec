# Ten times as many calls or steps on a mesh that stays small, so that nothing may pile up.
$calls = 100 * $size
save('short.com', "\$count++\n")
save('long.com', "\$count++\n" x (10 * $calls))
read commands;long
for (1..$calls) { fem read commands;short }
for (1..$calls) { set capacity grow }
for (1..$calls) { set directory . }
for (1..$calls) { set echo off }
for (1..$calls) { set num_threads 1 }
for (1..$calls) { set output;log on; set output off }
for (1..$calls) { help define mesh }
for (1..$size) { fem document }
for (1..$calls) { fem define mesh;c rectangle size 1,1 cells 3,3 }
for $i (1..10*$calls) { fem group nodes 1 as "g$i" }
fem list groups
save('point.csv', "0.5,0.5\n")
for (1..$calls) { fem import data;point append }
fem define equations;c poisson
for $i (1..$calls) { fem define materials;c source $i }
for $i (1..$calls) { fem define initial;c fix $i nodes xmin }
for $i (1..$calls) { fem cancel initial; fem define initial;c fix $i nodes xmin; fem solve }
fem define equations;c diffusion
fem define initial;c fix 1 nodes xmin
fem solve to $calls delta_t 1
for (1..$calls) { fem solve restart for 1 delta_t 1 }
fem export vtk;series
quit
