#include "mesh/search/patches.hpp"

#include <algorithm>
#include <map>

#include "basis/polynomials.hpp"
#include "core/interrupt.hpp"
#include "mesh/geometry/element_values.hpp"

namespace femish {
namespace {

// Horner's rule, with derivatives, in the first `Count` directions. It reads backwards from `end`.
template <int Count>
[[gnu::always_inline]] inline Jet horner(const Point*& end, const Degrees& degrees, const Xi& u) {
  if constexpr (Count == 0) {
    return {*--end};
  } else {
    constexpr int last = Count - 1;
    const double t = u[last];
    Jet jet = horner<last>(end, degrees, u);
    for (int power = 0; power < degrees[last]; ++power) {
      const Jet inner = horner<last>(end, degrees, u);
      jet.bends[last][last] = t * jet.bends[last][last] + 2 * jet.tangents[last];
      jet.tangents[last] = t * jet.tangents[last] + jet.position;
      jet.position = t * jet.position + inner.position;
      for (int i = 0; i < last; ++i) {
        jet.bends[last][i] = t * jet.bends[last][i] + jet.tangents[i];
        jet.tangents[i] = t * jet.tangents[i] + inner.tangents[i];
        for (int j = 0; j <= i; ++j) jet.bends[i][j] = t * jet.bends[i][j] + inner.bends[i][j];
      }
    }
    return jet;
  }
}

}  // namespace

std::vector<ElementSide> whole_elements(std::span<const Index> elements) {
  std::vector<ElementSide> parts;
  parts.reserve(elements.size());
  for (const Index element : elements) parts.push_back({element, Domain::whole});
  return parts;
}

Patches::Patches(const Mesh& mesh, std::vector<ElementSide> parts)
    : mesh_(mesh), parts_(std::move(parts)) {
  const int coordinate_count = mesh.nodes.coordinate_count;
  std::map<std::array<Index, 4>, int> form_numbers;   // by each coordinate's basis, and the side
  std::vector<std::vector<ShapePolynomials>> shapes;  // by form and coordinate
  const auto add_form = [&](const std::array<Index, 4>& key) {
    const Domain domain(mesh.bases[key[0]], key[3]);
    Degrees degrees{};
    for (const Index basis : std::span(key).first(coordinate_count)) {
      const Degrees own = domain.own_degrees(degrees_of(mesh.bases[basis]));
      for (int i = 0; i < 3; ++i) degrees[i] = std::max(degrees[i], own[i]);
    }
    forms_.push_back({domain, degrees});
    shapes.emplace_back();
    for (const Index basis : std::span(key).first(coordinate_count)) {
      shapes.back().emplace_back(mesh.bases[basis], degrees,
                                 [&](const Xi& u) { return domain.xi_from_box(u); });
    }
  };

  const ElementValues values(mesh);
  std::vector<double> parameters;
  std::vector<Point> coefficients;
  for (const ElementSide& part : parts_) {
    check_interrupt();
    std::array<Index, 4> key{0, 0, 0, part.side};
    for (int axis = 0; axis < coordinate_count; ++axis)
      key[axis] = mesh.elements.basis_for(Variable::coordinate(axis), part.element);
    const auto [entry, is_new] = form_numbers.try_emplace(key, size_of(forms_));
    if (is_new) add_form(key);
    const int form = form_of_.emplace_back(entry->second);

    coefficients.assign(term_count(forms_[form].degrees), Point{});
    for (int axis = 0; axis < coordinate_count; ++axis) {
      values.gather(Variable::coordinate(axis), part.element, parameters);
      const Polynomial polynomial = shapes[form][axis].interpolant(parameters);
      for (std::size_t term = 0; term < coefficients.size(); ++term)
        coefficients[term][axis] = polynomial.coefficients[term];
    }
    coefficients_.push_back(coefficients);
  }
}

bool Patches::is_multilinear(Index patch) const {
  const Degrees& degrees = forms_[form_of_[patch]].degrees;
  return is_polynomial(patch) && *std::max_element(degrees.begin(), degrees.end()) <= 1;
}

Jet Patches::at(Index patch, const Xi& u) const {
  return is_polynomial(patch) ? interpolated(patch, u)
                              : to_cartesian(system(patch), interpolated(patch, u));
}

Jet Patches::interpolated(Index patch, const Xi& u) const {
  const Degrees& degrees = forms_[form_of_[patch]].degrees;
  const Point* end = coefficients_.items.data() + coefficients_.starts[patch + 1];
  constexpr Degrees bicubic{3, 3, 0};  // the usual case, which the compiler then unrolls
  if (degrees[0] == 3 && degrees[1] == 3 && degrees[2] == 0) return horner<2>(end, bicubic, u);
  return degrees[2] == 0 ? horner<2>(end, degrees, u) : horner<3>(end, degrees, u);
}

}  // namespace femish
