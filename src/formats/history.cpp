#include "formats/history.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/text/number_text.hpp"
#include "mesh/regions.hpp"

namespace femish {

HistoryWriter::HistoryWriter(const Mesh& mesh, const Problem& problem, const Space& space)
    : mesh_(mesh), problem_(problem), space_(space) {
  for (const Index node : nodes_of_region(mesh, problem.region)) {
    for (const NodalEntry& slot : entries_at(mesh, problem, space, node)) slots_.push_back(slot);
  }
}

void HistoryWriter::write_header(const TextSink& sink, std::string_view heading) const {
  const int region = problem_.region + 1;
  const Offset count = std::ssize(slots_);
  sink(
      fmt::format(" CMISS Version 2.1  iphist File Version 3\n Heading: {:1}\n\n"
                  " Number of regions stored:  1\n Regions are: {:2}\n"
                  " The file contains the variables: YP\n\n YP Data:\n\n"
                  " Total number of ny values stored: {:10}\n"
                  " Region {:2} : Number of nc.s stored = 2\n"
                  "             Number of ny.s for each nc : {:10} {:10}\n"
                  " Number of niy indicies stored =  1\n Indicies are :  1\n"
                  " Number of NPNY indicies stored =  7\n NPNY values:\n",
                  heading, region, 2 * count, region, count, count));

  // Each value is nodal, and has a slot, version, variable, node, kind (1 value, 2 flux) and
  // region.
  for (int index = 0; index < 7; ++index) {
    write_columns(sink, fmt::format(" NPNY index {} :", index), 2 * count, 10, [&](Offset place) {
      const NodalEntry& slot = slots_[place % count];
      const std::array<Index, 7> indices{1,
                                         slot.slot + 1,
                                         slot.version + 1,
                                         slot.component + 1,
                                         mesh_.nodes.numbers[slot.node],
                                         place < count ? 1 : 2,
                                         region};
      return fmt::format(" {:5}", indices[index]);
    });
  }
}

void HistoryWriter::write_record(const TextSink& sink, double time, std::span<const double> values,
                                 std::span<const double> fluxes) const {
  // Four digits, unless that would lose some.
  std::string time_text = fortran_e(time, 11, 4);
  if (std::abs(parse_real(time_text.substr(time_text.rfind(' ') + 1)).value_or(0) - time) >
      1e-12 * std::abs(time))
    time_text = fortran_e(time, 19, 12);
  sink(fmt::format("\n Time = {}\n The time series contains the variables: YP\n YP Data:\n",
                   time_text));
  Offset number = 0;
  const auto write = [&](double value) {
    sink(fmt::format(" YP({:7},niy): {}\n", ++number, fortran_e(value, 12, 5)));
  };
  for (const NodalEntry& slot : slots_) write(value_of(mesh_, problem_, space_, slot, values));
  for (const NodalEntry& slot : slots_)
    write(fluxes.empty() ? 0 : load_of(mesh_, problem_, space_, slot, fluxes));
}

void HistoryWriter::list_step(const TextSink& sink, double time, double step,
                              std::span<const double> values) const {
  std::string text = fmt::format(
      " \n Solution at time T+DT={} with DT={}\n \n Equilibrium soln vector  for region {:2}",
      fortran_e(time, 11, 4), fortran_e(step, 11, 4), problem_.region + 1);
  for (const NodalEntry& slot : slots_) {
    if (slot.slot == 0) {
      text += fmt::format("\n ZP(nk,nv={:2},nh={},np={:5},nc=1): ", slot.version + 1,
                          slot.component + 1, mesh_.nodes.numbers[slot.node]);
    }
    text += fortran_e(value_of(mesh_, problem_, space_, slot, values), 12, 4);
  }
  sink(text + "\n");
}

}  // namespace femish
