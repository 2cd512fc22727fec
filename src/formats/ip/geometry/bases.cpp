#include <fmt/core.h>

#include "formats/ip/geometry/basis_questions.hpp"
#include "formats/ip/geometry/geometry_files.hpp"

namespace femish {
namespace {

std::string family_label(Index basis) {
  return fmt::format("For basis function type {} the type of nodal interpolation is", basis + 1);
}

void ask_auxiliary(Dialogue& dialogue, Basis& basis, const Basis* previous) {
  Auxiliary& auxiliary = basis.auxiliary;
  Index count = size_of(auxiliary.degrees);
  dialogue.ask({.label = "Enter the number of auxiliary element parameters",
                .fallback = basis.has_nodes() ? 0 : 1,
                .least = basis.has_nodes() ? 0 : 1,
                .most = 999,
                .width = 2,
                .shown_fallback = "0",
                .manner = if_present},
               count);
  if (count == 0) return;

  auto kind = static_cast<int>(auxiliary.kind);
  dialogue.ask({.label = "Auxiliary basis is",
                .options = {"Legendre", "Fourier", "Pressure", "Unused"},
                .manner = new_paragraph},
               kind);
  if (kind == 4) throw Error("Auxiliary basis 4 is unused").to_fix("choose 1, 2 or 3");
  auxiliary.kind = static_cast<Auxiliary::Kind>(kind);
  if (!basis.has_nodes()) {
    ask_dimension(dialogue, basis, previous != nullptr ? previous->dimension : 3);
    for (int i = 0; i < basis.dimension; ++i) ask_gauss_count(dialogue, basis, i, previous);
  }

  // A pressure's degree of -1 or -2 marks a load on one of the xi3 faces.
  auxiliary.degrees.resize(count);
  for (Index parameter = 0; parameter < count; ++parameter) {
    dialogue.note(fmt::format("For auxiliary basis function parameter {}", parameter + 1));
    for (int i = 0; i < basis.dimension; ++i) {
      const std::string label =
          auxiliary.kind == Auxiliary::Kind::fourier
              ? fmt::format("Enter n, where 2n is the wavenumber in the Xi({}) direction", i + 1)
              : fmt::format("The polynomial degree in the Xi({}) direction is", i + 1);
      dialogue.ask({.label = label,
                    .fallback = 0,
                    .least = auxiliary.kind == Auxiliary::Kind::pressure ? -2 : 0,
                    .most = 99,
                    .width = 2},
                   auxiliary.degrees[parameter][i]);
    }
  }
}

void ask_scaling(Dialogue& dialogue, Basis& basis, Index index) {
  auto scaling = static_cast<int>(basis.scaling);
  dialogue.ask({.label = fmt::format("For basis function type {} scale factors are", index + 1),
                .options = {"Unit", "Read in - Element based", "Read in - Node based",
                            "Calculated from angle change", "Calculated from arc length",
                            "Calculated from arithmetic mean arc length",
                            "Calculated from harmonic mean arc length"},
                .fallback = static_cast<int>(Scaling::arithmetic_mean),
                .manner = new_paragraph},
               scaling);
  basis.scaling = static_cast<Scaling>(scaling);
}

void ask_basis(Dialogue& dialogue, std::vector<Basis>& bases, Index index) {
  Basis& basis = bases[index];
  if (basis.family != nullptr) {
    throw Error(
        fmt::format("An .ipbase cannot hold basis {}, which is {}", index + 1, basis.family->name))
        .to_fix("use a Lagrange shape, such as quad9 or hex27, or: fem export vtk;NAME");
  }
  const Basis* previous = index > 0 ? &bases[index - 1] : nullptr;
  const std::string label = family_label(index);
  const Menu menu{.label = label,
                  .options = {"Auxiliary basis only", "Lagrange/Hermite tensor prod",
                              "Simplex/Serendipity/Sector", "B-spline tensor product",
                              "Fourier Series/Lagrange/Hermite tensor prod",
                              "Boundary Element Lagrange/Hermite tensor pr.",
                              "Boundary Element Simplex/Serendipity/Sector",
                              "Extended Lagrange (multigrid collocation)"},
                  .first = 0,
                  .manner = new_paragraph};
  int family = !basis.has_nodes() ? 0 : basis.is_tensor_product() ? 1 : 2;
  dialogue.ask(menu, family);
  if (family > 2)
    throw not_implemented(fmt::format("\"{}\"", menu.options[family]), "basis choice");

  dialogue.set_record_label(family_label(index + 1));
  if (family == 1) ask_tensor_product(dialogue, basis, previous);
  if (family == 2) ask_simplex_or_sector(dialogue, basis, previous);
  ask_auxiliary(dialogue, basis, previous);
  if (basis.has_slopes()) ask_scaling(dialogue, basis, index);
}

}  // namespace

void bases_dialogue(Dialogue& dialogue, std::vector<Basis>& bases) {
  Index count = size_of(bases);
  dialogue.ask({.label = "Enter the number of types of basis function", .width = 2}, count);
  for (Index index = 0; index < count; ++index) {
    if (index == size_of(bases)) bases.emplace_back();
    ask_basis(dialogue, bases, index);
  }
}

}  // namespace femish
