#include <fmt/core.h>

#include <algorithm>

#include "core/text/list_syntax.hpp"
#include "core/text/number_text.hpp"
#include "formats/ip/list_loop.hpp"
#include "formats/ip/problems/finite_files.hpp"

namespace femish::finite {
namespace {

// One dof of each member of a list that has it.
using Space = std::span<const Index>;

// Asks about one slot of a node, or one auxiliary parameter of an element.
using Ask = std::function<void(int place, Space space)>;

class InitialDialogue {
 public:
  InitialDialogue(Dialogue& dialogue, const Mesh& mesh, int region, const Layout& layout,
                  InitialAnswers& answers)
      : dialogue_(dialogue),
        mesh_(mesh),
        region_(region),
        layout_(layout),
        answers_(answers),
        conditions_(answers.conditions) {
    for (const Index element : layout.elements()) {
      has_nodal_pressure_ = has_nodal_pressure_ || !layout.pressure_nodes(element).empty();
      has_auxiliaries_ = has_auxiliaries_ || layout.auxiliary_count(element) > 0;
    }
  }

  void ask() {
    ask_options();
    ask_prescriptions();
    ask_forces();
    if (answers_.start == InitialAnswers::Start::given) ask_start();
    ask_gravity();
  }

 private:
  void ask_options() {
    int faces = conditions_.loads_xi3_faces ? 2 : 1;
    dialogue_.ask(Menu{"Specify option for Xi(3) faces",
                       {"No pressure boundary conditions", "Boundary pressure increments entered"}},
                  faces);
    conditions_.loads_xi3_faces = faces == 2;
    if (conditions_.loads_xi3_faces) {
      int constraint = 1;
      dialogue_.ask(
          Menu{"Determine free hydrostatic pressure vars using Xi3 face constraints to enforce",
               {"incompressibility", "continuous normal Cauchy stress"}},
          constraint);
      if (constraint == 2) {
        throw not_implemented("Enforcing continuous normal Cauchy stress", "menu choice")
            .to_fix("choose 1, with a pressure basis that has nodes");
      }
    }
    auto start = static_cast<int>(answers_.start);
    dialogue_.ask(Menu{"Specify option",
                       {"Initial displacements all zero", "Read in initial conditions",
                        "Restart from previous solution"}},
                  start);
    answers_.start = static_cast<InitialAnswers::Start>(start);
  }

  void ask_prescriptions() {
    const auto ask = [&](const std::string& subject, bool usual, Space space) {
      ask_increment(subject, usual, space, conditions_.is_prescribed, conditions_.increments);
    };
    ask_section(
        "Dependent variable boundary conditions", &conditions_.is_prescribed,
        [&](int slot, Space space) { ask(name_of(slot), slot == 0, space); },
        [&](int parameter, Space space) {
          ask(fmt::format("auxiliary variable/rhs number {}", parameter + 1), false, space);
        });
  }

  void ask_forces() {
    ask_section("Force boundary conditions", &conditions_.has_force, [&](int slot, Space space) {
      ask_increment(slot == 0 ? "the force component" : fmt::format("moment number {}", slot + 1),
                    slot == 0, space, conditions_.has_force, conditions_.loads.forces);
    });
  }

  void ask_start() {
    const auto nodal = [&](std::vector<double>& values) {
      return [&](int slot, Space space) {
        ask_value(fmt::format("The init. value of {} is", name_of(slot)), "", space, values);
      };
    };
    ask_section("Dependent variable initial conditions", nullptr, nodal(answers_.values),
                [&](int parameter, Space space) {
                  ask_value(fmt::format("The initial value of auxiliary variable number {} is",
                                        parameter + 1),
                            "0.0", space, answers_.values);
                });
    ask_section("Force initial conditions", nullptr, nodal(answers_.forces));
  }

  void ask_gravity() {
    Point& gravity = conditions_.loads.gravity;
    const std::string present = fmt::format("{:25}{:25}{}", fortran_exact(gravity[0]),
                                            fortran_exact(gravity[1]), fortran_exact(gravity[2]));
    dialogue_.ask({"Specify the gravity vector components", "0,0,0", if_more}, present,
                  [&](std::string_view text) {
                    const std::vector<double> numbers = parse_reals(text);
                    if (numbers.size() > 3) {
                      throw Error(fmt::format("Gravity has 3 components, not {}", numbers.size()))
                          .to_fix("the decimal mark is a point, not a comma");
                    }
                    std::ranges::copy(numbers, gravity.begin());
                  });
    if (gravity != Point{} && !mesh_.regions[region_].is_cartesian())
      throw not_implemented("Gravity in curvilinear coordinates").to_fix("answer 0,0,0");
  }

  static std::string name_of(int slot) {
    return slot == 0 ? "the dependent variable" : fmt::format("derivative number {}", slot + 1);
  }

  // A section without questions for elements is about the coordinates alone. Writing lists the
  // nodes and elements that have a dof among `shown`, or all of them if that is null.
  void ask_section(std::string_view title, const std::vector<bool>* shown, const Ask& at_nodes,
                   const Ask& in_elements = {}) {
    if (!dialogue_.comes_next(title)) dialogue_.pass_over_menu(title);
    dialogue_.note(title, new_paragraph);
    const bool has_pressure = in_elements && (has_nodal_pressure_ || has_auxiliaries_);
    for (int variable = 0; variable < (has_pressure ? 4 : 3); ++variable) {
      dialogue_.note(fmt::format("Dependent variable/equation number {} ", variable + 1),
                     new_paragraph);
      if (variable < 3 || has_nodal_pressure_) ask_nodes(variable, shown, at_nodes);
    }
    if (in_elements && has_auxiliaries_) ask_elements(shown, in_elements);
  }

  void ask_nodes(int variable, const std::vector<bool>* shown, const Ask& ask) {
    std::vector<Index> present;
    layout_.for_each_nodal(variable + 1, [&](const NodalParameter& parameter, Index dof) {
      if (parameter.axis == variable && (shown == nullptr || (*shown)[dof]) &&
          (present.empty() || present.back() != parameter.node))
        present.push_back(parameter.node);
    });
    const ListLoop loop = node_loop(mesh_, region_);
    ask_lists(dialogue_, loop, present, [&](std::span<const Index> nodes) {
      int versions = 0;
      int slots = 0;
      for (const Index node : nodes) {
        versions = std::max(versions, layout_.version_count(variable, node));
        slots = std::max(slots, layout_.slot_count(variable, node));
      }
      dialogue_.set_record_label(loop.label);
      for (int version = 0; version < versions; ++version) {
        if (versions > 1 || dialogue_.comes_next("For version number"))
          dialogue_.note(fmt::format("For version number {:2}", version + 1));
        for (int slot = 0; slot < slots; ++slot) {
          std::vector<Index> space;
          for (const Index node : nodes)
            space.push_back(layout_.dof_of({node, variable, version, slot}));
          std::erase(space, no_index);
          ask(slot, space);
        }
      }
      dialogue_.set_record_label("");
    });
  }

  void ask_elements(const std::vector<bool>* shown, const Ask& ask) {
    std::vector<Index> present = layout_.elements();
    std::erase_if(present, [&](Index element) {
      for (int i = 0; i < layout_.auxiliary_count(element); ++i) {
        if (shown == nullptr || (*shown)[layout_.auxiliary_dof(element, i)]) return false;
      }
      return true;
    });
    const ListLoop loop = element_loop(mesh_, region_);
    ask_lists(dialogue_, loop, present, [&](std::span<const Index> elements) {
      dialogue_.set_record_label(loop.label);
      for (int parameter = 0;; ++parameter) {
        std::vector<Index> space;
        for (const Index element : elements) {
          if (parameter < layout_.auxiliary_count(element))
            space.push_back(layout_.auxiliary_dof(element, parameter));
        }
        if (space.empty()) break;
        ask(parameter, space);
      }
      dialogue_.set_record_label("");
    });
  }

  // An N frees what an earlier list prescribed. Real files leave an increment standing after one.
  void ask_increment(const std::string& subject, bool usual, Space space,
                     std::vector<bool>& is_given, std::vector<double>& increments) {
    constexpr std::string_view label = "The increment is";
    bool is_wanted = !space.empty() && is_given[space[0]];
    dialogue_.ask(YesNoQuestion{"Do you want to prescribe " + subject, {}, usual}, is_wanted);
    for (const Index dof : space) {
      is_given[dof] = is_wanted;
      if (!is_wanted) increments[dof] = 0;
    }
    if (is_wanted) {
      ask_value(label, "0.0", space, increments);
    } else if (dialogue_.comes_next(label)) {
      dialogue_.line(label);
    }
  }

  void ask_value(std::string_view label, std::string_view shown, Space space,
                 std::vector<double>& values) {
    double value = space.empty() ? 0 : values[space[0]];
    dialogue_.ask({label, dialogue_.is_writing() ? value : 0, shown}, value);
    for (const Index dof : space) values[dof] = value;
  }

  Dialogue& dialogue_;
  const Mesh& mesh_;
  int region_;
  const Layout& layout_;
  InitialAnswers& answers_;
  Conditions& conditions_;
  bool has_nodal_pressure_ = false;
  bool has_auxiliaries_ = false;
};

}  // namespace

void initial_dialogue(Dialogue& dialogue, const Mesh& mesh, int region, const Layout& layout,
                      InitialAnswers& answers) {
  InitialDialogue(dialogue, mesh, region, layout, answers).ask();
}

}  // namespace femish::finite
