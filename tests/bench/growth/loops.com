# Ten times as many calls, each on one member of a mesh that is ten times as large.
$calls = 100 * $size
$cells = 15 * $size
fem define mesh;c rectangle size $size,1 cells $cells,40
for $i (1..$calls) { fem group nodes $i as "n$i" }
for $i (1..$calls) { fem group elements $i as "e$i" }
for $i (1..$calls) { fem group faces $i as "f$i" }
for $i (1..$calls) { fem group;add nodes $i as all_of_them }
for $i (1..$calls) { fem list nodes nodes $i }
for $i (1..$calls) { fem list elements elements $i }
for $i (1..$calls) { fem list lines lines $i }
for $i (1..$calls) { fem export nodes;one nodes $i }
for $i (1..$calls) { fem change nodes translate by 0.001,0 nodes $i }
fem define equations;c poisson
for $i (1..$calls) { fem define materials;c conductivity $i elements $i }
for $i (1..$calls) { fem define initial;c fix $i nodes $i }
for $i (1..$calls) { fem define initial;c force 1 nodes $calls+$i }
fem solve
fem list materials
fem list initial
for $i (1..$calls) { fem evaluate solution at $i/101,0.5 }
for $i (1..$calls) { fem evaluate integral "u" elements $i }
for $i (1..$calls) { fem evaluate reactions nodes $i }
for $i (1..$calls) { fem list nodes nodes $i solution }
fem quit
