#include "formats/stress_listing.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "core/interrupt.hpp"
#include "core/text/number_text.hpp"
#include "physics/elastic/hooke.hpp"

namespace femish {
namespace {

// cm's E11.4, in which a minus sign would touch the number before.
std::string narrow(std::span<const double> values) {
  std::string text;
  for (const double value : values) text += " " + fortran_e(value, 10, 4);
  return text;
}

std::string wide(double value) { return fortran_e(value, 12, 4); }

// Row `row` of the lower triangle.
std::string triangle_row(const Voigt& tensor, int row) {
  std::vector<double> values;
  for (int column = 0; column <= row; ++column) values.push_back(tensor[voigt_place(row, column)]);
  return narrow(values);
}

class StressLister {
 public:
  StressLister(const TextSink& sink, const SolvedState& state)
      : sink_(sink),
        state_(state),
        integrate_(state.mesh, state.problem, state.time),
        is_plane_(state.problem.plane != Plane::none),
        uses_axes_(state.space.component_count() == 3 &&
                   state.problem.has_element_axes(state.mesh)) {}

  void list(Index element) {
    const std::array kinds{state_.space.component_count() == 3   ? "3D"
                           : state_.space.component_count() == 2 ? "Axisymmetric"
                                                                 : "Bar",
                           "Plane stress", "Plane strain"};
    sink_(fmt::format(" \n Element {:3} ({}):\n", state_.mesh.elements.numbers[element],
                      kinds[static_cast<int>(state_.problem.plane)]));
    state_.space.stencils().gather(element, state_.values, state_.space.component_count(), local_);
    const Material& material = state_.problem.materials[0];
    int number = 0;
    double energy = 0;
    integrate_(element, [&](FormPoint& point) {
      const ElasticState here = elastic_state(state_.problem, point, local_);
      energy +=
          point.mapped().measure() * point(material[properties::thickness]) * here.energy_density;
      sink_(is_plane_ ? plane_point(++number, here) : solid_point(++number, point, here));
      sink_(fmt::format(" Strain energy = {} kJ/m^2\n", real(here.energy_density)));
    });
    sink_(fmt::format(" Total S.E. for element = {} kJ/m^2\n", real(energy)));
    total_energy_ += energy;
  }

  void finish(bool is_full) const {
    sink_(fmt::format(" \n Total strain energy for listed elements = {}\n", wide(total_energy_)));
    if (!is_full) return;
    sink_(fmt::format(
        " \n Min princ stress for listed points = {}\n Max princ stress for listed points = {}\n",
        wide(least_), wide(most_)));
  }

 private:
  std::string real(double value) const { return is_plane_ ? wide(value) : fortran_e(value, 12, 4); }

  void note_extremes(double least, double most) {
    least_ = std::min(least_, least);
    most_ = std::max(most_, most);
  }

  std::string plane_point(int number, const ElasticState& here) {
    const Voigt& stress = here.stress;
    const double centre = (stress[0] + stress[1]) / 2;
    const double radius = std::hypot((stress[0] - stress[1]) / 2, stress[3]);
    note_extremes(centre - radius, centre + radius);
    return fmt::format(
        " \n Gauss point {:2}\n EG(1,1)={} EG(2,2)={} EG(1,2)={}\n TG(1,1)={} TG(2,2)={} "
        "TG(1,2)={} kN/m\n"
        " Princ. stresses:{}{} kN/m  PHI = {:6.1f} degrees\n",
        number, wide(here.strain[0]), wide(here.strain[1]), wide(here.strain[3]), wide(stress[0]),
        wide(stress[1]), wide(stress[3]), wide(centre + radius), wide(centre - radius),
        std::atan2(2 * stress[3], stress[0] - stress[1]) * 90 / std::numbers::pi);
  }

  std::string solid_point(int number, FormPoint& point, const ElasticState& here) {
    const std::size_t width = state_.space.component_count();
    std::vector<double> place(point.position().begin(),
                              point.position().begin() + state_.space.component_count());
    if (!state_.mesh.nodes.fibres.empty()) {
      const FibreAngles angles = point.fibre_angles();
      place.insert(place.end(), angles.begin(), angles.begin() + size_of(state_.mesh.nodes.fibres));
    }
    std::vector<double> displacement(width);
    for (std::size_t i = 0; i < local_.size(); ++i)
      displacement[i % width] += point.shapes()[i / width] * local_[i];
    std::string text = fmt::format(
        " \n ng={:2} X(j,0):     {}\n ===== Z(j,0):     {}\n       Strains and stresses wrt {} "
        "coords:\n",
        number, narrow(place), narrow(displacement), uses_axes_ ? "Nu" : "Cartesian");

    const Voigt strain = uses_axes_ ? in_axes(here.strain, point.axes()) : here.strain;
    const Voigt stress = uses_axes_ ? in_axes(here.stress, point.axes()) : here.stress;
    text += fmt::format("       EG(1,i):{}{:20}TG(1,i):{}\n", triangle_row(strain, 0), "",
                        triangle_row(stress, 0));
    for (int row = 1; row < 3; ++row) {
      text += fmt::format("{0:10}{1}    {2}{0:{3}}{1}    {4}\n", "", row + 1,
                          triangle_row(strain, row), row == 1 ? 12 : 1, triangle_row(stress, row));
    }

    const PrincipalValues principal = principal_values(here.stress);
    note_extremes(principal.values[0], principal.values[2]);
    text += "       Principal stresses and eigenvectors wrt reference coords:\n";
    for (int i = 0; i < 3; ++i) {
      text += fmt::format("       {}{} {}", i == 0 ? "PST(1):" : fmt::format("    {}  ", i + 1),
                          fortran_e(principal.values[i], 11, 4),
                          i == 0 ? "VCT(1,i):" : fmt::format("    {}    ", i + 1));
      text += narrow(principal.directions[i]) + "\n";
    }
    return text;
  }

  const TextSink& sink_;
  const SolvedState& state_;
  Integration integrate_;
  bool is_plane_;
  bool uses_axes_;
  std::vector<double> local_;
  double total_energy_ = 0;
  double least_ = HUGE_VAL;
  double most_ = -HUGE_VAL;
};

}  // namespace

void list_stresses(const TextSink& sink, const SolvedState& state, int problem_class,
                   std::span<const Index> elements, bool is_full) {
  sink(
      fmt::format(" \n Class {0} (nx={0}) Region {1}:\n", problem_class, state.problem.region + 1));
  StressLister lister(sink, state);
  for (const Index element : elements) {
    check_interrupt();
    lister.list(element);
  }
  lister.finish(is_full);
}

}  // namespace femish
