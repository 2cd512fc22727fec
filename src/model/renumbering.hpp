#pragma once

#include <functional>

#include "core/error.hpp"
#include "model/model.hpp"
#include "sparse/ordering.hpp"

namespace femish {

/// Chooses a new order, given how the nodes (or an imported matrix's rows) are coupled.
using Ordering = std::function<NewOfOld(const CompressedRowMatrix& couplings)>;

struct EnvelopeChange {
  Envelope before;
  Envelope after;
};

/// Numbers the nodes from 1 in the new order. Groups, conditions and the solution follow them.
/// Lines get new numbers too, and `warn` hears of anything that depended on the old ones.
EnvelopeChange renumber(Model& model, const Ordering& ordering, const Warn& warn);

/// Melhem's orders. Throws unless the mesh is a pierced rectangular grid.
EnvelopeChange renumber(Model& model, Grid::Order order, const Warn& warn);

/// Closes the gaps in the numbers of nodes and elements, keeping their order.
EnvelopeChange compact_numbers(Model& model);

/// Adds to every number, keeping order and gaps.
EnvelopeChange offset_numbers(Model& model, Index node_offset, Index element_offset);

}  // namespace femish
