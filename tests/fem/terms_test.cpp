// What must hold for every equation and face law that is declared, so that a new one is tested by
// being there.

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numeric>

#include "fem/assembly/form_point.hpp"
#include "fem/assembly/system.hpp"
#include "mesh/generators/regular_mesh.hpp"
#include "mesh/topology/selection.hpp"
#include "physics/declared.hpp"

using namespace femish;

namespace {

// A box that is bent, so that no element is affine.
Mesh bent_box(const Basis& basis, Index cells) {
  Mesh mesh = generate({.basis = basis, .size = {1, 0.8, 0.6}, .cells = {cells, cells, cells}});
  for (Index node = 0; node < mesh.nodes.size(); ++node) {
    const Point x = mesh.position(node);
    mesh.nodes.coordinates[0].at(node)[0] += 0.1 * x[1] * x[2] + 0.05 * x[0] * x[1];
  }
  return mesh;
}

// Values between 0 and 0.5 suit a modulus and a Poisson ratio alike. Vectors, and shear moduli,
// would take the batched kernels out of use.
Problem problem_of(const Equation& equation, bool is_plain) {
  Problem problem{.equation = &equation,
                  .component_count = equation.unknown == Unknown::scalar ? 1 : 3};
  for (const Property* property : equation.properties) {
    const bool is_vector = property->shape == Property::Shape::vector;
    const bool is_special = (is_vector && !property->is_load) ||
                            property->name() == "shear_modulus" || property->name() == "expansion";
    if (property->help.empty() || (is_plain && is_special) ||
        (property->applies_to != nullptr && !property->applies_to(problem)))
      continue;
    const Expression value(is_plain && !property->is_load ? "0.3" : "0.2 + 0.1 * x * y");
    problem.materials[0].given[property] = Components(is_vector ? 3 : 1, Coefficient(value));
  }
  return problem;
}

std::vector<double> uneven_values(Index count, double phase) {
  std::vector<double> values(count);
  for (Index i = 0; i < count; ++i) values[i] = 1.5 + std::sin(phase + 1.0 * i * i);
  return values;
}

double largest(std::span<const double> values) {
  double size = 0;
  for (const double value : values) size = std::max(size, std::abs(value));
  return size;
}

void check_agreement(std::span<const double> found, std::span<const double> expected,
                     double tolerance) {
  std::vector<double> differences(found.size());
  std::ranges::transform(found, expected, differences.begin(), std::minus());
  BOOST_TEST(largest(differences) <= tolerance * largest(expected));
}

struct Assembled {
  BlockMatrix matrix;
  std::vector<double> load;
};

Assembled assembled(const System& system, const Term& term, std::span<const double> values) {
  Assembled sums{system.pattern(), std::vector<double>(system.on().space.size())};
  sums.matrix.allocate_values();
  Assembler(system.on().space.stencils()).add(term, {&sums.matrix, sums.load, values});
  return sums;
}

// The tangent times a direction is the rate at which the residual changes along it; and a term that
// calls itself definite is symmetric, with no negative energy.
void check_term(const System& system, const Term& term) {
  constexpr double step = 1e-5;
  const Index size = system.on().space.size();
  const std::vector<double> values = uneven_values(size, 0);
  std::vector<double> direction = uneven_values(size, 1);
  for (double& entry : direction) entry -= 1.5;
  const auto load_at = [&](double distance) {
    std::vector<double> moved = values;
    for (Index i = 0; i < size; ++i) moved[i] += distance * direction[i];
    return assembled(system, term, moved).load;
  };
  std::vector<double> rates = load_at(-step);
  std::ranges::transform(rates, load_at(step), rates.begin(),
                         [](double a, double b) { return (a - b) / (2 * step); });

  const Assembled here = assembled(system, term, values);
  BOOST_TEST(largest(here.load) > 0);
  std::vector<double> product(size);
  multiply(here.matrix, direction, product);
  check_agreement(product, rates, 1e-7);
  if (!term.is_definite) return;
  BOOST_TEST_INFO_SCOPE("unless this holds, the term needs .is_definite = false");
  BOOST_TEST(is_symmetric(to_compressed_rows(here.matrix)));
  BOOST_TEST(std::inner_product(product.begin(), product.end(), direction.begin(), 0.0) >= 0);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(terms_test)

BOOST_AUTO_TEST_CASE(every_tangent_is_the_derivative_of_its_residual) {
  for (const Basis& basis :
       {Basis::simplex(3, 2), Basis::cubic_hermite(3, Scaling::arithmetic_mean)}) {
    const Mesh mesh = bent_box(basis, basis.has_slopes() ? 1 : 2);
    for (const Equation& equation : declared_equations()) {
      if (equation.form == nullptr) continue;  // physics/finite_tangent_test takes each of its laws
      Problem problem = problem_of(equation, /*is_plain=*/false);
      for (const FaceLaw& law : declared_face_laws()) {
        if (law.acts_on != equation.unknown) continue;
        const std::size_t count = law.is_vector ? 3 : law.takes_ambient ? 2 : 1;
        problem.conditions.on_faces.push_back(
            {&law, std::vector(count, Expression("1 + y")), select_faces(mesh, "boundary")});
      }
      const Space space(mesh, problem);
      const System system({mesh, problem, space});
      BOOST_TEST(system.terms().size() > problem.conditions.on_faces.size());
      for (const std::span<const Term> terms : {system.terms(), system.inertia()}) {
        for (const Term& term : terms) {
          BOOST_TEST_CONTEXT(equation.name() << ", term " << &term - terms.data())
          check_term(system, term);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(every_way_to_assemble_a_term_gives_the_same_sums) {
  const Mesh mesh = bent_box(Basis::tensor_product(3, 1), 7);
  int batched_count = 0;
  for (const Equation& equation : declared_equations()) {
    if (equation.form == nullptr) continue;
    const Problem problem = problem_of(equation, /*is_plain=*/true);
    const Space space(mesh, problem);
    const System system({mesh, problem, space});
    for (const std::span<const Term> terms : {system.terms(), system.inertia()}) {
      for (Term term : terms) {
        BOOST_TEST_INFO_SCOPE(equation.name());
        const Assembled usual = assembled(system, term, {});
        batched_count += term.batched ? 1 : 0;
        term.batched = nullptr;
        const Assembled general = assembled(system, term, {});
        check_agreement(usual.matrix.values, general.matrix.values, 1e-13);
        check_agreement(usual.load, general.load, 1e-13);
        term.sharing = Term::Sharing::in_rounds;
        BOOST_TEST((assembled(system, term, {}).matrix.values == general.matrix.values));
      }
    }
  }
  BOOST_TEST(batched_count >= 10);
}

// A source of u^2, with u = 3 on a box of volume 0.48.
BOOST_AUTO_TEST_CASE(a_nonlinear_source_counts_as_a_load_at_the_solution) {
  const Equation equation{.form = [](const Discretisation& on) {
    const Kernel kernel =
        [integrate = Integration(on.mesh, on.problem, on.time)](LocalEquations& local) mutable {
          integrate(local.element, [&](const FormPoint& point) {
            const double u = point.interpolated(local.values);
            for (std::size_t i = 0; i < local.size(); ++i)
              local.load[i] += point.mapped().measure() * u * u * point.shapes()[i];
          });
        };
    return Form{{{.kernel = kernel, .dependence = Dependence::nonlinear}}};
  }};
  const Mesh mesh =
      generate({.basis = Basis::tensor_product(3, 1), .size = {1, 0.8, 0.6}, .cells = {2, 2, 2}});
  const Problem problem = problem_of(equation, /*is_plain=*/true);
  const Space space(mesh, problem);
  const Array<double> load =
      System({mesh, problem, space}).body_load(std::vector<double>(space.size(), 3));
  BOOST_TEST(std::accumulate(load.begin(), load.end(), 0.0) == 9 * 0.48,
             boost::test_tools::tolerance(1e-13));
}

BOOST_AUTO_TEST_SUITE_END()
