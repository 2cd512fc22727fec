#pragma once

#include "fem/dofs/nodal_values.hpp"
#include "formats/columns.hpp"

namespace femish {

/// A transient solution step by step, in cm's layouts. Values go by node, variable, version and
/// derivative.
class HistoryWriter {
 public:
  HistoryWriter(const Mesh& mesh, const Problem& problem, const Space& space);

  /// An .iphist: the header, then at each time the values followed by their fluxes.
  void write_header(const TextSink& sink, std::string_view heading) const;
  void write_record(const TextSink& sink, double time, std::span<const double> values,
                    std::span<const double> fluxes) const;

  /// What cm prints as it steps.
  void list_step(const TextSink& sink, double time, double step,
                 std::span<const double> values) const;

 private:
  const Mesh& mesh_;
  const Problem& problem_;
  const Space& space_;
  std::vector<NodalEntry> slots_;
};

}  // namespace femish
