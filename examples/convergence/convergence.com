# -div(grad u) = 2 pi^2 sin(pi x) sin(pi y) has the solution sin(pi x) sin(pi y).
set echo off
set capacity grow
$exact = 'sin(pi*x) * sin(pi*y)';

for my $shape ('quad4', 'quad9') {
  my @errors;
  for my $n (4, 8, 16, 32) {
    fem define mesh;c rectangle size 1,1 cells $n,$n shape $shape
    fem define equation;c poisson
    fem define material;c source "2*pi^2 * $exact"
    fem define initial;c fix 0 nodes boundary
    fem solve
    fem evaluate error "$exact"
    push @errors, $L2_ERROR;
  }
  printf " %s rate = %.3f\n", $shape, log($errors[-2] / $errors[-1]) / log(2);
}
fem draw solution;convergence.png deformed scale 0.6 title "The solution on the finest mesh"
