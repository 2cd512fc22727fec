# Has femish write the samples that are not kept here. Each NAME.com reads the files named NAME.*,
# and lists what it read. Those scripts hold no Perl, so that a fuzzer can run them.

fem define mesh;c rectangle size 2,1 cells 2,1 shape hermite
fem change nodes map "x + y^2/4" y
fem define fibre;d
fem define elements;d fibre
fem define field;d
fem define elements;d field
fem define $_;w;geometry for qw(regions coordinates bases nodes elements fibre field)
fem define elements;w;geometry $_ for qw(fibre field)
fem export $_;ex as sheet for qw(nodes elements)

# The same basis, with scale factors that are read in line by line.
open my $unit, '<', 'geometry.ipbase' or die $!
open my $by_line, '>', 'lines.ipbase' or die $!
print $by_line join('', <$unit>) =~ s/(\(7\)[^\n]*\n +)1(\s*)$/${1}3$2/r
close $by_line
fem define bases;r;lines
fem define nodes;r;geometry
fem define elements;r;geometry
fem define lines;w;lines

fem reallocate
fem define mesh;c box size 1,1,1 cells 1,1,1 shape tet4
fem define $_;w;solid for qw(coordinates bases nodes elements)
fem define parameters;w;parameters

fem define mesh;c line size 1 cells 4
fem define equation;c poisson
fem define material;c source 1
fem define initial;c fix 0 nodes xmin
fem write matrix;matrix matrices GKK,GRR
fem export matrix;market GKK
fem export matrix;"market.load" GRR

# Problems, each stated in a few lines and then written as CMISS files.
sub write_problem {
  my ($name) = @_
  fem define $_;w;$name for qw(equation material initial solve)
}

fem define mesh;c rectangle size 2,1 cells 2,1
fem define equation;c poisson
fem define material;c source 1 conductivity 2
fem define initial;c fix 0 nodes xmin
fem define initial;c force 1 nodes 6
write_problem('poisson')

fem define equation;c elasticity plane_stress
fem define material;c young 1000 poisson_ratio 0.3
fem define initial;c fix 0,0 nodes xmin
fem define initial;c force 0,-1 nodes 6
write_problem('elasticity')

fem define mesh;c line size 1 cells 3
fem define equation;c diffusion
fem define initial;c fix 1 nodes xmin
fem define solve;c final_time 0.3 time_step 0.1
write_problem('diffusion')

fem define mesh;c rectangle size 2,1 cells 2,1
fem define field;d
fem define elements;d field
fem import data;points field
fem define xi;c contain
fem define fit;c field smoothing 0.1,0.1
fem define data;w;fit field
fem define xi;w;fit
fem define fit;w;fit field
