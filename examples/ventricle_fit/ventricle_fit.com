# Fits a prolate ventricle to points on its two surfaces, and then its fibres to angles in the wall.
fem define parameters;r;small
fem define coordinates 3,4
fem define bases;r;ventricle
fem define nodes;r
fem define elements;r

# The heart that the points come from: lambda on each surface, by mu and theta. Lengths are in mm.
$pi = 4 * atan2(1, 1);
sub inner { 0.38 + sin($_[0])**2 * (0.06 * cos($_[1]) + 0.12) }
sub outer { 0.72 + sin($_[0])**2 * (0.08 * sin($_[1]) - 0.04) }

sub position {
  my ($lambda, $mu, $theta) = @_;
  my $radius = 35 * (exp($lambda) - exp(-$lambda)) / 2 * sin($mu);
  (35 * (exp($lambda) + exp(-$lambda)) / 2 * cos($mu), $radius * cos($theta), $radius * sin($theta));
}
sub noise { $_[0] * sqrt(-2 * log(1 - rand)) * cos(2 * $pi * rand) }

sub write_points {
  my ($name, $header, $row) = @_;
  open my $file, '>', "$name.csv" or die $!;
  print $file "$header\n";
  print $file join(',', $row->(rand(0.65 * $pi), rand(2 * $pi))), "\n" for 1 .. 1500;
}

# Surfaces are measured to 0.3 mm. Fibres turn from 70 to -60 degrees, and are measured to 5.
srand 1;
write_points('inner', 'x,y,z', sub { map { $_ + noise(0.3) } position(inner(@_), @_) });
write_points('outer', 'x,y,z', sub { map { $_ + noise(0.3) } position(outer(@_), @_) });
sub fibre {
  my $depth = rand;
  (position((1 - $depth) * inner(@_) + $depth * outer(@_), @_), 70 - 130 * $depth + noise(5));
}
write_points('fibres', 'x,y,z,angle', \&fibre);

# The geometry: each set of points goes to its own surface.
fem import data;inner as inner
fem import data;outer as outer append
fem group faces allfaces external xi3 low as endocardium
fem group faces allfaces external xi3 high as epicardium
fem define xi;c closest_face faces endocardium data inner
fem define xi;c closest_face faces epicardium data outer
fem define fit;c geometry smoothing 0.001,0.01
fem fit iterate 10
fem list data statistics
fem list mesh
fem export data;errors vtk

# The fibres, at the points that lie within the fitted wall.
fem import data;fibres fibre degrees
fem define xi;c contain
fem define fit;c fibre smoothing 0.001,0.01
fem fit
fem list data statistics
fem draw mesh;ventricle_fit.png fibres view -1,1,0.6 up -1,0,0 title "A fitted ventricle and its fibres"
