#include "model/renumbering.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"
#include "fem/assembly/pattern.hpp"
#include "mesh/geometry/scale_factors.hpp"
#include "mesh/topology/grid.hpp"
#include "model/analysis.hpp"
#include "model/demands.hpp"

namespace femish {
namespace {

using Origin = Equations::Origin;

CompressedRowMatrix node_couplings(const Model& model) {
  model.require_nodes();
  const bool is_five_point = model.analysis().problem && model.analysis().problem->five_point &&
                             model.mesh.regions.size() == 1;
  const Stencils nodes{model.mesh.nodes.size(), 1,
                       std::make_shared<IndexLists>(model.mesh.elements.nodes)};
  return to_compressed_rows(is_five_point ? pattern_along_edges(nodes, model.mesh)
                                          : pattern_of(nodes));
}

template <class Values>
Values moved(const Values& values, const NewOfOld& new_of_old) {
  Values result(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) result[new_of_old[i]] = values[i];
  return result;
}

// What is kept by dof, in the new order. Assembled equations are simply built again when needed.
class MovedDofs {
 public:
  MovedDofs(Model& model, Analysis& analysis, const NewOfOld& new_of_old)
      : analysis_(analysis),
        origin_(analysis.equations.origin),
        storage_(analysis.equations.stiffness.storage()),
        solution_(analysis.solution) {
    solution_.values = moved(solution_.values, new_of_old);
    solution_.rates = moved(solution_.rates, new_of_old);
    for (Mode& mode : solution_.modes) mode.shape = moved(mode.shape, new_of_old);
    for (Frame& frame : solution_.frames)
      frame.values = std::make_shared<const Array<double>>(moved(*frame.values, new_of_old));
    if (origin_ <= Origin::assembled) return;
    const Equations& equations = analysis.equations;
    stiffness_ = permuted(*equations.stiffness.compressed_rows(), new_of_old);
    load_ = moved(equations.load, new_of_old);
    rows_in_file_ = moved(equations.rows_in_file, new_of_old);
    model.ledger.require(equations.stiffness.demands(stiffness_, storage_));
  }

  void commit() && {
    if (origin_ > Origin::assembled) {
      analysis_.equations.stiffness.store(std::move(stiffness_), storage_);
      analysis_.equations.origin = origin_;
      analysis_.equations.load = std::move(load_);
      analysis_.equations.rows_in_file = std::move(rows_in_file_);
    }
    analysis_.solution = std::move(solution_);
  }

 private:
  Analysis& analysis_;
  Origin origin_;
  Storage storage_;
  Solution solution_;
  CompressedRowMatrix stiffness_;
  ReservedArray<double> load_;
  std::vector<Index> rows_in_file_;
};

void move_rows(Model& model, const NewOfOld& new_of_old) {
  MovedDofs(model, model.analysis(), new_of_old).commit();
  follow(model.analysis().settings.substructure, new_of_old);
}

Mesh with_fresh_scale_factors(Mesh mesh) {
  update_scale_factors(mesh);
  return mesh;
}

bool scale_factors_agree(const Mesh& first, const Mesh& second) {
  const auto is_close = [](double a, double b) { return std::abs(a - b) <= 1e-8 * std::abs(a); };
  return std::ranges::equal(first.elements.scale_factors, second.elements.scale_factors,
                            [&](const Lists<double>& a, const Lists<double>& b) {
                              return std::ranges::equal(a.items, b.items, is_close);
                            });
}

// Where lines branch, mean scale factors depend on the lines' numbers, and so on the nodes'. The
// old numbering is tried only if the factors held are not the new one's, since they may be stale.
bool changes_means(const Mesh& old_mesh, const Mesh& new_mesh) {
  const auto takes_means = [](const Basis& basis) {
    return basis.scaling >= Scaling::arithmetic_mean;
  };
  if (std::ranges::none_of(new_mesh.bases, takes_means)) return false;
  const Mesh fresh = with_fresh_scale_factors(new_mesh);
  return !scale_factors_agree(old_mesh, fresh) &&
         !scale_factors_agree(with_fresh_scale_factors(old_mesh), fresh);
}

std::optional<std::string> warning_of_lines(const Mesh& old_mesh, const Mesh& new_mesh) {
  if (!old_mesh.mapped_lines.empty())
    return "The lines have new numbers, so their mapping is dropped";
  if (!changes_means(old_mesh, new_mesh)) return std::nullopt;
  return "The mean scale factors would differ under the new numbering\n"
         "The shape is kept, but calculating them again, or reading the mesh back, will change it.";
}

void move_nodes(Model& model, const NewOfOld& new_of_old, const Warn& warn) {
  Mesh draft = model.mesh;
  reorder_nodes(draft, new_of_old);
  const std::optional<std::string> warning = warning_of_lines(model.mesh, draft);
  std::vector<MovedDofs> moves;
  for (const auto& analysis : model.analyses) {
    if (!analysis->space || analysis->is_imported()) continue;
    const Space& old_space = *analysis->space;
    const Space new_space(draft, *analysis->problem);
    NewOfOld new_of_old_dof;
    for (Index dof = 0; dof < old_space.size(); ++dof) {
      const Index node = old_space.node_of(dof);
      new_of_old_dof.push_back(new_space.at_node(new_of_old[node]) + dof - old_space.at_node(node));
    }
    moves.emplace_back(model, *analysis, new_of_old_dof);
  }
  model.reshape_mesh(std::move(draft), new_of_old);
  for (MovedDofs& move : moves) std::move(move).commit();
  if (warning) warn(*warning);
}

EnvelopeChange unchanged_envelope(const Model& model) {
  if (model.is_imported()) {
    throw Error("An imported matrix has no node or element numbers to change")
        .to_fix("fem renumber rcm");
  }
  const Envelope envelope = envelope_of(node_couplings(model));
  return {envelope, envelope};
}

}  // namespace

EnvelopeChange renumber(Model& model, const Ordering& ordering, const Warn& warn) {
  const CompressedRowMatrix couplings =
      model.is_imported() ? *model.analysis().equations.stiffness.compressed_rows()
                          : node_couplings(model);
  const NewOfOld new_of_old = ordering(couplings);
  const EnvelopeChange change{envelope_of(couplings), envelope_of(couplings, new_of_old)};
  if (model.is_imported()) {
    move_rows(model, new_of_old);
  } else {
    move_nodes(model, new_of_old, warn);
  }
  return change;
}

EnvelopeChange renumber(Model& model, Grid::Order order, const Warn& warn) {
  if (!model.is_imported()) model.require_elements();
  std::optional<Grid> grid = model.is_imported() ? std::nullopt : grid_of(model.mesh);
  if (!grid) {
    throw Error("This numbering needs a 2-D rectangular grid, which may be curved or have holes")
        .to_fix("fem renumber rcm, which suits any mesh or matrix");
  }
  const std::vector<Offset> identities = identities_of(*grid, order);
  std::vector<Index> old_of_new = first_indices(size_of(identities));
  std::sort(old_of_new.begin(), old_of_new.end(),
            [&](Index a, Index b) { return identities[a] < identities[b]; });
  NewOfOld new_of_old = moved(first_indices(size_of(identities)), old_of_new);
  grid->places = moved(grid->places, new_of_old);
  grid->order = order;

  const EnvelopeChange change = renumber(
      model, [&](const auto&) { return new_of_old; }, warn);
  model.mesh.grid = std::move(grid);
  return change;
}

EnvelopeChange compact_numbers(Model& model) {
  const EnvelopeChange change = unchanged_envelope(model);
  for (auto* numbers : {&model.mesh.nodes.numbers, &model.mesh.elements.numbers}) {
    std::iota(numbers->begin(), numbers->end(), 1);
  }
  return change;
}

EnvelopeChange offset_numbers(Model& model, Index node_offset, Index element_offset) {
  const EnvelopeChange change = unchanged_envelope(model);
  Mesh draft = model.mesh;
  add_offset(draft.nodes.numbers, node_offset, "node");
  add_offset(draft.elements.numbers, element_offset, "element");
  model.annotate_mesh(std::move(draft));
  return change;
}

}  // namespace femish
