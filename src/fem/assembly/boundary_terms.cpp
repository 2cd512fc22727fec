#include "fem/assembly/boundary_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "basis/sides.hpp"
#include "fem/assembly/form_point.hpp"
#include "fem/dofs/nodal_values.hpp"
#include "mesh/geometry/face_normals.hpp"

namespace femish {
namespace {

/// Loads and gains at single dofs, each of which is a cell: R = -load - gain u.
class PointLoads {
 public:
  explicit PointLoads(const Discretisation& on) : on_(on) {}

  void add(const NodeCondition& force) {
    for (const Index node : force.nodes) {
      const Index dof = on_.space.at_node(node);
      if (dof == no_index) continue;
      add(dof / on_.space.component_count(),
          {force.component, force.value(on_.mesh.position(node), on_.time)});
    }
  }

  // An entry that stands for several dofs goes to the first.
  void add(const NodalEntry& entry, bool is_gain) {
    const std::vector<Space::Link> links = links_of(on_.mesh, on_.problem, on_.space, entry);
    if (links.empty()) return;
    const double value = links[0].ratio * entry.value;
    add(links[0].parameter,
        is_gain ? Item{entry.component, 0, links[0].ratio * value} : Item{entry.component, value});
  }

  void move_into(std::vector<Term>& terms, Dependence dependence) && {
    if (items_.empty()) return;
    const bool is_definite = std::ranges::all_of(items_, [](Item item) { return item.gain <= 0; });
    const auto kernel = [items = std::move(items_)](LocalEquations& local) {
      const auto [component, load, gain] = items[local.cell];
      local.load[component] = load;
      if (!local.matrix.empty()) local.at(component, component) = -gain;
    };
    terms.push_back({.kernel = kernel,
                     .stencils = Stencils{on_.space.parameter_count(), on_.space.component_count(),
                                          std::make_shared<IndexLists>(std::move(points_))},
                     .sharing = Term::Sharing::none,
                     .dependence = dependence,
                     .is_definite = is_definite,
                     .anchors = dependence != Dependence::none});
  }

 private:
  struct Item {
    int component;
    double load;
    double gain = 0;
  };

  void add(Index point, Item item) {
    points_.push_back({&point, 1});
    items_.push_back(item);
  }

  const Discretisation& on_;
  IndexLists points_;
  std::vector<Item> items_;
};

struct LoadedFace {
  const FaceCondition* condition;
  ElementSide face;
};

/// R_i = -integral of N_i supply(u), over each face.
class FaceKernel {
 public:
  FaceKernel(const Discretisation& on, std::vector<LoadedFace> faces)
      : on_(on), faces_(std::move(faces)), integrate_(on.mesh, on.problem, on.time) {
    for (const Basis& basis : on.mesh.bases) sides_.push_back(sides_of(basis));
  }

  void operator()(LocalEquations& local) {
    const LoadedFace& loaded = faces_[local.cell];
    const Side& side = sides_[on_.mesh.elements.bases[local.element]][loaded.face.side];
    const auto add_point = [&](const FormPoint& point) {
      const double area =
          point.mapped().measure(side) * point(on_.problem.materials[0][properties::thickness]);
      if (area == 0) return;
      FacePoint here{.normal = outward_normal(point.mapped(), side)};
      const std::vector<Expression>& values = loaded.condition->values;
      for (std::size_t i = 0; i < values.size(); ++i)
        here.given[i] = values[i](point.position(), on_.time);
      loaded.condition->law->check(here.given, on_.mesh.elements.numbers[local.element]);
      add(*loaded.condition->law, here, point.shapes(), area, local);
    };
    integrate_(local.element, add_point, loaded.face.side);
  }

 private:
  // Finite differences have no entries across a face, so each node there sees its own u alone.
  void add(const FaceLaw& law, FacePoint here, std::span<const double> shapes, double area,
           LocalEquations& local) const {
    const std::size_t width = on_.space.component_count();
    const bool is_lumped = on_.problem.five_point;
    here.u = std::inner_product(local.values.begin(), local.values.end(), shapes.begin(), 0.0);
    Exchange exchange = law.exchange(here);
    for (std::size_t i = 0; i < local.size(); ++i) {
      if (is_lumped && !local.values.empty())
        exchange = law.exchange({here.given, here.normal, local.values[i]});
      local.load[i] += area * shapes[i / width] * exchange.supply[i % width];
      for (std::size_t j = i % width; j < local.size() && !local.matrix.empty(); j += width) {
        local.at(i, is_lumped ? i : j) +=
            area * exchange.loss * (shapes[i / width] * shapes[j / width]);
      }
    }
  }

  Discretisation on_;
  std::vector<LoadedFace> faces_;
  std::vector<std::vector<Side>> sides_;
  Integration integrate_;
};

void warn_if_negative(const Discretisation& on, const FaceLaw& law, std::span<const double> values,
                      const Warn& warn) {
  std::vector<std::vector<Side>> sides;
  for (const Basis& basis : on.mesh.bases) sides.push_back(sides_of(basis));
  const double rounding = 1e-6 * std::abs(std::ranges::max(values));
  for (const FaceCondition& condition : on.problem.conditions.on_faces) {
    for (const auto [element, side] :
         std::span(condition.faces).first(condition.law == &law ? condition.faces.size() : 0)) {
      const Index basis = on.problem.basis_in(on.mesh, element);
      for (const int local : sides[basis][side].nodes) {
        const Index node = on.mesh.elements.nodes_for(basis, element)[local];
        const double u = values[on.space.at_node(node)];
        if (u >= -rounding) continue;
        return warn(
            fmt::format("u is {:.6g} at node {}, but {} needs an absolute temperature\n"
                        "To fix: give temperatures in kelvin, and check that the heat taken out "
                        "can be supplied",
                        u, on.mesh.nodes.numbers[node], law.name()));
      }
    }
  }
}

Term face_term(const Discretisation& on, const FaceLaw& law) {
  Term term{.elements = std::vector<Index>(),
            .sharing = Term::Sharing::none,
            .dependence = law.dependence,
            .anchors = law.dependence != Dependence::none};
  std::vector<LoadedFace> faces;
  for (const FaceCondition& condition : on.problem.conditions.on_faces) {
    if (condition.law != &law || condition.does_nothing()) continue;
    for (const ElementSide face : condition.faces) {
      faces.push_back({&condition, face});
      term.elements->push_back(face.element);
    }
  }
  term.kernel = FaceKernel(on, std::move(faces));
  if (law.needs_absolute_values) {
    term.review = [on, &law](std::span<const double> values, const Warn& warn) {
      warn_if_negative(on, law, values, warn);
    };
  }
  return term;
}

}  // namespace

std::vector<Term> boundary_terms(const Discretisation& on) {
  const Conditions& conditions = on.problem.conditions;
  std::vector<Term> terms;

  PointLoads loads(on);
  for (const NodeCondition& force : conditions.forces) loads.add(force);
  for (const NodalEntry& entry : conditions.load_entries) loads.add(entry, /*is_gain=*/false);
  std::move(loads).move_into(terms, Dependence::none);

  PointLoads gains(on);
  for (const NodalEntry& entry : conditions.feedback_entries) {
    if (entry.value != 0) gains.add(entry, /*is_gain=*/true);
  }
  std::move(gains).move_into(terms, Dependence::linear);

  std::vector<const FaceLaw*> laws;
  for (const FaceCondition& condition : conditions.on_faces) {
    if (std::ranges::count(laws, condition.law) > 0) continue;
    laws.push_back(condition.law);
    terms.push_back(face_term(on, *condition.law));
  }
  return terms;
}

}  // namespace femish
