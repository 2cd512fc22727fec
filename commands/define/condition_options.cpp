#include "commands/define/condition_options.hpp"

#include "commands/mesh_options.hpp"
#include "mesh/geometry/face_normals.hpp"
#include "mesh/topology/selection.hpp"
#include "physics/declared.hpp"

namespace femish::commands {
namespace {

// "flux, convection or radiation"
template <class Test>
std::string laws_that(Test test) {
  std::vector<std::string> names;
  for (const FaceLaw& law : declared_face_laws()) {
    if (test(law)) names.push_back(law.name());
  }
  const std::string last = names.back();
  names.pop_back();
  return names.empty() ? last : joined(names, ", ") + " or " + last;
}

class ConditionReader {
 public:
  ConditionReader(const Mesh& mesh, const Arguments& arguments, const Problem& problem)
      : mesh_(mesh), arguments_(arguments), problem_(problem) {}

  // One value stands for every component, where `spreads`.
  void add_at_nodes(std::string_view option, bool spreads,
                    std::vector<NodeCondition>& conditions) const {
    const std::vector<Index> nodes = option == "start" && !arguments_.has("nodes")
                                         ? nodes_of_region(mesh_, problem_.region)
                                         : chosen_nodes();
    const std::vector<std::optional<Expression>> values = components(option, spreads);
    for (int component = 0; component < size_of(values); ++component) {
      if (!values[component]) continue;
      const Expression& value = *values[component];
      for (std::size_t i = 0; i < nodes.size() && !value.is_constant() && !value.varies_in_time();
           ++i)
        value(mesh_.position(nodes[i]));  // must be finite
      conditions.push_back({value, nodes, component});
    }
  }

  FaceCondition on_faces(const FaceLaw& law) const {
    const std::string name = law.name();
    if (law.acts_on != problem_.equation->unknown) {
      throw Error(fmt::format("The equation {} takes no {}", problem_.equation->name(), name))
          .to_fix("use " +
                  laws_that([&](const FaceLaw& other) { return other.acts_on != law.acts_on; }));
    }
    if (!problem_.moves_body() && problem_.component_count > 1)
      throw not_implemented(
          "A condition on the faces of a problem with several dependent variables");

    const Normals normals = law.follows_surface ? Normals::needed : Normals::unused;
    FaceCondition condition{&law, {}, facing_one_way(mesh_, chosen_faces(), normals)};
    if (law.is_vector) {
      for (const std::optional<Expression>& value : components(name, /*spreads=*/false))
        condition.values.push_back(value.value_or(Expression()));
    } else {
      condition.values.push_back(arguments_.expression(name));
    }
    if (law.takes_ambient) condition.values.push_back(arguments_.expression("ambient"));

    Point constants{};  // a formula is checked where it is evaluated
    for (std::size_t i = 0; i < condition.values.size(); ++i)
      constants[i] = condition.values[i].is_constant() ? condition.values[i]({}) : 0;
    law.check(constants, 0);
    return condition;
  }

 private:
  Error outside_region(std::string_view members, const std::string& list) const {
    return Error(fmt::format("None of the {} \"{}\" is in region {}", members, excerpt(list),
                             problem_.region + 1))
        .to_fix("name others, or another problem with: region N");
  }

  std::vector<Index> chosen_nodes() const {
    const std::string list = arguments_.text("nodes");
    std::vector<Index> nodes = ascending(not_empty(select_nodes(mesh_, list), list));
    std::erase_if(nodes, [&](Index node) { return !mesh_.nodes.is_in(node, problem_.region); });
    if (nodes.empty()) throw outside_region("nodes", list);
    return nodes;
  }

  std::vector<ElementSide> chosen_faces() const {
    const std::string list = arguments_.text("faces");
    std::vector<ElementSide> faces = ascending(not_empty(select_faces(mesh_, list), list));
    std::erase_if(faces, [&](ElementSide face) {
      return mesh_.elements.region_of(face.element) != problem_.region;
    });
    if (faces.empty()) throw outside_region("faces", list);
    return faces;
  }

  std::vector<std::optional<Expression>> components(std::string_view option, bool spreads) const {
    const int count = problem_.component_count;
    const bool is_single = count == 1 || arguments_.has("component");
    const std::vector<Expression> values =
        is_single ? std::vector{arguments_.expression(option)} : arguments_.expressions(option);
    std::vector<std::optional<Expression>> all(count);
    if (arguments_.has("component")) {
      const int component = arguments_.choice_number("component");
      if (!problem_.moves_body() || component >= count) {
        throw Error(fmt::format("The solution has no component {}", arguments_.text("component")))
            .to_fix(problem_.moves_body() ? "choose one that the mesh has as a coordinate"
                                          : "leave it out: u is a scalar");
      }
      all[component] = values[0];
      return all;
    }
    if (size_of(values) != count && !(spreads && values.size() == 1)) {
      throw Error(fmt::format("{} needs {} components, not {}", option, count, values.size()))
          .to_fix("separate them with commas, or give one with: component x|y|z");
    }
    for (int i = 0; i < count; ++i) all[i] = values[i % values.size()];
    return all;
  }

  const Mesh& mesh_;
  const Arguments& arguments_;
  const Problem& problem_;
};

bool has_any(const Arguments& arguments, std::string_view options) {
  return std::ranges::any_of(split(options),
                             [&](std::string_view option) { return arguments.has(option); });
}

void check_words(const Arguments& arguments, const Problem& problem) {
  const bool at_nodes = has_any(arguments, "fix force start");
  const auto names_law = [&](auto test) {
    return std::ranges::any_of(declared_face_laws(), [&](const FaceLaw& law) {
      return arguments.has(law.name()) && std::invoke(test, law);
    });
  };
  const auto any = [](const FaceLaw&) { return true; };
  const bool on_faces = names_law(any);
  if (!at_nodes && !on_faces) arguments.require(arguments.has("faces") ? "flux" : "fix");
  if ((arguments.has("nodes") && !at_nodes) || (arguments.has("faces") && !on_faces)) {
    throw Error("fix goes with nodes, and flux with faces")
        .because("force and start go with nodes too. Faces take " + laws_that(any) + ".")
        .to_fix("give each its own list");
  }
  if (arguments.has("ambient") != names_law(&FaceLaw::takes_ambient)) {
    const std::string laws = laws_that([&](const FaceLaw& law) {
      return law.takes_ambient && (arguments.has("ambient") || arguments.has(law.name()));
    });
    throw Error(laws + " and ambient go together")
        .to_fix(fmt::format("write: {} VALUE ambient VALUE faces LIST", split(laws, " ,").front()));
  }
  if (arguments.has("component") && !has_any(arguments, "fix force") &&
      !names_law(&FaceLaw::is_vector))
    throw Error("component goes with fix, force or traction").to_fix("leave it out");
  if (arguments.has("start") && !problem.is_transient()) {
    throw Error("Only a transient problem has starting values")
        .to_fix("first: fem define equation;c diffusion");
  }
  if (problem.is_vibration() && (on_faces || arguments.has("force")))
    throw Error("Loads do not enter a modal analysis").to_fix("only fix nodes");
}

}  // namespace

Conditions conditions_from(const Mesh& mesh, const Arguments& arguments, const Problem& problem) {
  check_words(arguments, problem);
  const ConditionReader reader(mesh, arguments, problem);
  Conditions conditions;
  if (arguments.has("fix")) reader.add_at_nodes("fix", /*spreads=*/true, conditions.fixed);
  if (arguments.has("start")) reader.add_at_nodes("start", /*spreads=*/true, conditions.start);
  if (arguments.has("force")) reader.add_at_nodes("force", /*spreads=*/false, conditions.forces);
  for (const FaceLaw& law : declared_face_laws()) {
    if (arguments.has(law.name())) conditions.on_faces.push_back(reader.on_faces(law));
  }
  return conditions;
}

}  // namespace femish::commands
