#include "formats/finite_listing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "core/text/number_text.hpp"
#include "formats/ex/ex.hpp"

namespace femish::finite {
namespace {

using Frame = PointListing::Frame;
using Quantity = PointListing::Quantity;

Axes axes_of(const CoordinateSystem& system, const ReferencePoint& point, Frame frame) {
  if (frame == Frame::reference) return coordinate_axes(system, point.fields);
  const MappedPoint mapped{
      .tangents = transpose(position_gradient(Chart(system, point.fields).cartesian()))};
  const Axes wall = reference_axes(mapped, 3, 3).value_or(point.axes);
  return frame == Frame::wall ? wall : rotated(wall, point.angles);
}

// F from undeformed axes to deformed ones. Those of the fibres and the wall turn with the material,
// by Gram and Schmidt, which makes F upper triangular.
Tensor deformation_in(const CoordinateSystem& system, const PointState& state, const Axes& axes,
                      Frame frame) {
  const Tensor images = product(axes, transpose(state.deformation));
  Axes deformed = frame == Frame::reference ? coordinate_axes(system, state.fields) : images;
  for (int i = 0; i < 3 && frame != Frame::reference; ++i) {
    for (int j = 0; j < i; ++j)
      deformed[i] = deformed[i] - dot(deformed[i], deformed[j]) * deformed[j];
    deformed[i] = 1 / std::sqrt(dot(deformed[i], deformed[i])) * deformed[i];
  }
  return product(deformed, transpose(images));
}

class PointLister {
 public:
  PointLister(const TextSink& sink, const Body& body, const PointListing& listing)
      : sink_(sink),
        body_(body),
        listing_(listing),
        frame_(std::array{"Fibre", "Reference", "Wall"}[static_cast<int>(listing.frame)]),
        part_(std::array{"", "Total", "Passive", "Active"}[static_cast<int>(listing.quantity)]) {}

  void list(const Patch& patch, const std::vector<PointState>& states) {
    const Index number = body_.mesh.elements.numbers[patch.element];
    say(fmt::format(" \n Element {:2} {} {} wrt {} coords:\n", number,
                    listing_.places.empty() ? "Gauss point" : "Xi point",
                    is_strain() ? "strains" : "stresses", frame_));
    const bool is_chosen = !listing_.gauss_points.empty();
    for (const Index i : is_chosen ? listing_.gauss_points : first_indices(size_of(states))) {
      if (i < 0 || i >= size_of(states)) {
        throw Error(fmt::format("Element {} has no Gauss point {}", number, i + 1))
            .to_fix(fmt::format("choose from 1 to {}", states.size()));
      }
      list_point(i, patch.points[i], states[i]);
    }
  }

  void list_extrema() const {
    if (!listing_.is_full && !listing_.has_extrema_only) return;
    const std::string_view kind = is_strain() ? "strain" : "stress";
    sink_(fmt::format(" \n Min princ {} for listed points = {}\n", kind, item(least_)));
    sink_(fmt::format(" \n Max princ {} for listed points = {}\n", kind, item(greatest_)));
  }

 private:
  bool is_strain() const { return listing_.quantity == Quantity::strain; }

  void say(const std::string& text) const {
    if (!listing_.has_extrema_only) sink_(text);
  }

  std::string item(double value) const {
    return listing_.is_precise ? fortran_e(value, 18, 10) : fortran_e(value, 12, 4);
  }

  std::string items(std::span<const double> values) const {
    std::string text;
    for (const double value : values) text += item(value);
    return text;
  }

  // A row of a lower triangle, and the blanks that bring the next label into line.
  std::string triangle_row(const Tensor& tensor, int row, std::array<int, 3> blanks) const {
    return items(std::span(tensor[row]).first(row + 1)) + std::string(blanks[row], ' ');
  }

  static std::string label(std::string_view first, int row, int place) {
    if (row == 0) return std::string(first);
    return fmt::format("{:{}}{:<{}}", "", place, row + 1, size_of(first) - place);
  }

  void list_point(Index number, const ReferencePoint& point, const PointState& state) {
    const PointFields& x = point.fields;
    const PointFields& z = state.fields;
    say(fmt::format(" \n ng={:9}  X(j,0):{}{}\n ====== Z(j,0):{}\n         Xi(i):{}\n", number + 1,
                    items(std::array{x[0], x[4], x[8]}),
                    items(std::span(point.angles).first(body_.mesh.nodes.fibres.size())),
                    items(std::span<const double>(std::array{z[0], z[4], z[8], z[pressure_entry]})
                              .first(body_.formulation.variable_count())),
                    items(point.xi)));
    const Axes axes = axes_of(body_.system(), point, listing_.frame);
    const Tensor deformation = deformation_in(body_.system(), state, axes, listing_.frame);
    if (is_strain()) return list_strain(deformation);
    list_stress(deformation,
                congruent(axes, listing_.quantity == Quantity::total_stress     ? state.stress()
                                : listing_.quantity == Quantity::passive_stress ? state.passive
                                                                                : state.active));
  }

  void list_strain(const Tensor& deformation) {
    const Tensor strain = in_full(green_strain(deformation));
    const Tensor metric = product(transpose(deformation), deformation);
    const auto trace = [](const Tensor& t) { return t[0][0] + t[1][1] + t[2][2]; };
    const Point invariants{trace(metric), trace(cofactors(metric)), determinant(metric)};
    say(fmt::format(
        "       Physical Greens strains and extension ratios wrt {} coords, and principal "
        "invariants:\n",
        frame_));
    for (int row = 0; row < 3; ++row) {
      say(fmt::format("       {}{}{}{}  RI{}:{}\n", label("EG(1,j):", row, 3),
                      triangle_row(strain, row, {25, 13, 1}), label("EXR(1):", row, 4),
                      item(std::sqrt(metric[row][row])), row + 1, item(invariants[row])));
    }
    if (listing_.is_full) list_polar_decomposition(deformation, metric);
    list_principal(strain, "strains");
  }

  void list_polar_decomposition(const Tensor& deformation, const Tensor& metric) const {
    const auto [squares, directions] = principal_values(as_voigt(metric));
    const Tensor stretch =
        congruent(transpose(directions),
                  in_full({std::sqrt(squares[0]), std::sqrt(squares[1]), std::sqrt(squares[2])}));
    const Tensor rotation = product(deformation, inverse(stretch));
    say(fmt::format("       Deformation gradient, rotation and stretch wrt {} coords:\n", frame_));
    for (int row = 0; row < 3; ++row) {
      say(fmt::format("       {}{}  {}{}  {}{}\n", label("F(1,j):", row, 2),
                      items(deformation[row]), label("R(1,j):", row, 2), items(rotation[row]),
                      label("U(1,j):", row, 2), items(stretch[row])));
    }
  }

  void list_stress(const Tensor& deformation, const Tensor& stress) {
    const Tensor cauchy = cauchy_stress(deformation, stress);
    const Tensor nominal = product(stress, transpose(deformation));
    say(fmt::format("       2nd Piola-Kirchhoff, Cauchy & Nominal {} stresses wrt {} coords:\n",
                    part_, frame_));
    for (int row = 0; row < 3; ++row) {
      const auto lead = [&](std::string_view name) {
        return row == 2 ? std::string("  3    ") : label(name, row, 3);
      };
      say(fmt::format("       {}{}{}{}{}{}\n", label("TG(1,i):", row, 3),
                      triangle_row(stress, row, {23, 11, 0}), lead("TC(1,i):"),
                      triangle_row(cauchy, row, {23, 11, 0}), lead("TN(1,i):"),
                      items(nominal[row])));
    }
    list_principal(cauchy, part_ + " stresses");
  }

  void list_principal(const Tensor& tensor, const std::string& kind) {
    if (!listing_.is_full && !listing_.has_extrema_only) return;
    const auto [values, directions] = principal_values(as_voigt(tensor));
    least_ = std::min(least_, values[0]);
    greatest_ = std::max(greatest_, values[2]);

    const Tensor vectors = transpose({directions[2], directions[1], directions[0]});
    const double first = std::atan2(vectors[1][0], vectors[0][0]);
    const double cosine = vectors[2][2] / std::cos(first);
    const Point angles{first, std::asin(std::clamp(vectors[2][0], -1.0, 1.0)),
                       std::abs(cosine) <= 1 ? std::acos(cosine) : 0};
    say(fmt::format("       Principal {}, Euler angles (deg) and eigenvectors wrt {} coords:\n",
                    kind, frame_));
    for (int row = 0; row < 3; ++row) {
      say(fmt::format("       {}{}{}{}{}{}\n", label("PST(1): ", row, 4), item(values[2 - row]),
                      label("  PHI(1):", row, 6),
                      item(std::remainder(angles[row] * 180 / std::numbers::pi, 180)),
                      label("  RM(1,i):", row, 5), items(vectors[row])));
    }
  }

  const TextSink& sink_;
  const Body& body_;
  const PointListing& listing_;
  std::string frame_;
  std::string part_;
  double least_ = INFINITY;
  double greatest_ = -INFINITY;
};

}  // namespace

void list_points(const TextSink& sink, const Body& body, const State& state,
                 const PointListing& listing) {
  const Deformation deformation(body, state);
  PatchMaker maker(body);
  ElementMap map(body.mesh, [&](const Basis&) { return listing.places; });
  PointLister lister(sink, body, listing);
  for (const Index element : listing.elements) {
    check_interrupt();
    if (!listing.places.empty()) map.move_to(element);
    const Patch patch = listing.places.empty() ? maker.at_gauss_points(element) : maker.at(map);
    lister.list(patch, deformation.at(patch));
  }
  lister.list_extrema();
}

void write_gauss_points(const TextSink& sink, const Body& body, const State& state,
                        std::span<const Index> elements, std::string_view group, Offset offset) {
  sink(fmt::format(" Group name: {}\n #Fields=5\n", group));
  int field = 0;
  int index = 0;
  const auto declare = [&](std::string_view name, std::span<const std::string_view> components) {
    ++field;
    sink(fmt::format(" {}) {}, {}, rectangular cartesian, #Components={}\n", field, name,
                     field == 1 ? "coordinate" : "field", components.size()));
    for (const std::string_view component : components)
      sink(fmt::format("   {}.  Value index={:2}, #Derivatives=0\n", component, ++index));
  };
  constexpr std::array<std::string_view, 6> fibre_names{"ff", "ss", "nn", "fs", "sn", "fn"};
  declare("coordinates", std::array<std::string_view, 3>{"x", "y", "z"});
  declare("stress", voigt_names);
  declare("strain", voigt_names);
  declare("fibre_stress", fibre_names);
  declare("fibre_strain", fibre_names);

  const auto write = [&](std::span<const double> values) {
    write_columns(sink, " ", size_of(values), 6,
                  [&](Offset i) { return fortran_e(values[i], 24, 15); });
  };
  const Deformation deformation(body, state);
  PatchMaker maker(body);
  Offset count = 0;
  for (const Index element : elements) {
    check_interrupt();
    const Patch patch = maker.at_gauss_points(element);
    const std::vector<PointState> states = deformation.at(patch);
    for (std::size_t i = 0; i < states.size(); ++i) {
      const PointState& at = states[i];
      const Axes axes = axes_of(body.system(), patch.points[i], Frame::fibre);
      const Tensor in_axes = deformation_in(body.system(), at, axes, Frame::fibre);
      sink(fmt::format(" Node: {:9}\n", offset + ++count));
      write(body.position(patch.points[i]) + at.displacement);
      write(as_voigt(cauchy_stress(at.deformation, at.stress())));
      write(as_voigt(in_full(green_strain(at.deformation))));
      write(as_voigt(cauchy_stress(in_axes, congruent(axes, at.stress()))));
      write(as_voigt(in_full(green_strain(in_axes))));
    }
  }
  check_offset(offset, "offset", 1, count);
}

}  // namespace femish::finite
