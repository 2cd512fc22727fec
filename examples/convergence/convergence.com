# -div(grad u) = 2 pi^2 sin(pi x) sin(pi y) has the solution sin(pi x) sin(pi y), whose peak is 1.
set echo off
set capacity grow

# Reads one value back from `fem list solution`.
sub listed {
  my ($name) = @_;
  fem list solution;convergence
  open my $listing, '<', 'convergence.opsolu' or die "convergence.opsolu: $!";
  unlink 'convergence.opsolu';
  return (map { /^ $name = (\S+)/ } <$listing>)[0];
}

for my $shape ('quad4', 'quad9') {
  my ($last_error, $rate);
  for my $n (4, 8, 16, 32) {
    fem define mesh;c rectangle size 1,1 cells $n,$n shape $shape
    fem define equation;c poisson
    fem define material;c source "2*pi^2*sin(pi*x)*sin(pi*y)"
    fem define initial;c fix 0 nodes boundary
    fem solve
    my $error = abs(listed('max u') - 1);
    printf "%s, %2d x %2d cells: error %.3e\n", $shape, $n, $n, $error;
    $rate = log($last_error / $error) / log(2) if $last_error;
    $last_error = $error;
  }
  printf " %s rate = %.3f\n", $shape, $rate;
}

fem draw solution;convergence.png deformed scale 0.6 title "The solution on the finest mesh"
