#include "formats/ip/fit_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/ascending.hpp"
#include "core/text/number_text.hpp"
#include "core/text/text.hpp"
#include "formats/ip/list_loop.hpp"
#include "formats/ip/problems/solver_questions.hpp"
#include "mesh/topology/numbered_sides.hpp"
#include "mesh/topology/selection.hpp"

namespace femish {
namespace {

constexpr Index most_variables = 99;
constexpr int sheet_column = 2;  // cm keeps a sheet angle as its third value

// Fortran's D9.2, with more digits where it needs them.
std::string weight_text(double weight) {
  int digits = 2;
  while (digits < 17 && parse_real(fortran_e(weight, 0, digits)) != weight) ++digits;
  return " " + fortran_e(weight, 0, digits);
}

class FitQuestions {
 public:
  FitQuestions(Dialogue& dialogue, const Mesh& mesh, Fit& fit)
      : dialogue_(dialogue), mesh_(mesh), fit_(fit) {}

  void ask() {
    if (number("Specify whether problem is (1) linear or (2) nonlinear", 1, 1, 2) == 2)
      throw not_implemented("A nonlinear fit").to_fix("answer 1, and use: fem fit iterate N");
    ask_problems();
    require_variables(mesh_, fit_);
    ask_smoothing();
    constexpr std::string_view conservation = "Do you want volume conservation ";
    if ((is_geometry() && mesh_.regions.size() > 1) || dialogue_.comes_next(conservation))
      refuse(conservation, "Volume conservation in a fit");
    ask_sparse_storage(dialogue_, true);
    refuse("Do you want to enter the coupling coefficients", "Coupling the variables of a fit");
    ask_fixed_nodes();
    // The choice of solver cannot change the result, so a file's is not read.
    LinearSolverAnswers solver;
    dialogue_.line("");
    if (!is_reading_) ask_linear_solver(dialogue_, solver);
  }

 private:
  bool is_geometry() const { return fit_.kind == DataKind::geometry; }

  Index number(const std::string& label, Index present, Index fallback, Index most) {
    dialogue_.ask({.label = label, .fallback = fallback, .least = 1, .most = most}, present);
    return present;
  }

  void refuse(std::string_view label, std::string_view feature) {
    bool is_wanted = false;
    dialogue_.ask({label, {.after_blank_line = true, .optional = true}}, is_wanted);
    if (is_wanted) throw not_implemented(feature).to_fix("answer N");
  }

  void ask_problems() {
    const Index known =
        fit_.kind == DataKind::field ? size_of(mesh_.nodes.fields) : size_of(mesh_.nodes.fibres);
    fit_.problems.resize(number(is_geometry() ? "Specify the number of fitting problems"
                                              : "Specify #fit variables in the fit",
                                size_of(fit_.problems), is_geometry() ? 1 : std::max(known, 1),
                                most_variables));
    for (int p = 1; p <= size_of(fit_.problems); ++p) {
      FitProblem& problem = fit_.problems[p - 1];
      if (is_angle(fit_.kind)) {
        ask_angles(problem, p);
      } else {
        ask_fields(problem, p);
      }
      for (auto variable = problem.begin(); variable != problem.end(); ++variable) {
        if (std::none_of(problem.begin(), variable, [&](const FitVariable& earlier) {
              return earlier.stored.component == variable->stored.component ||
                     (is_geometry() && earlier.column == variable->column);
            }))
          continue;
        throw Error(fmt::format("Problem {} names one variable twice", p))
            .to_fix("give each variable a number of its own");
      }
    }
  }

  void ask_fields(FitProblem& problem, int p) {
    const int coordinates = mesh_.nodes.coordinate_count;
    const std::string whose = fmt::format("{} {}", is_geometry() ? "problem" : "fit var", p);
    problem.resize(number(fmt::format("Specify #{} vars to be fitted for {}",
                                      is_geometry() ? "geometric" : "field", whose),
                          size_of(problem), is_geometry() ? coordinates : 1,
                          is_geometry() ? coordinates : most_variables));
    for (int v = 1; v <= size_of(problem); ++v) {
      Variable& stored = problem[v - 1].stored;
      stored = {Variable::Kind::field,
                number(fmt::format("Specify field{}# to store var {} of {}",
                                   is_geometry() ? "" : " var", v, whose),
                       stored.component + 1, is_geometry() ? v : p, most_variables) -
                    1};
    }
    for (int v = 1; v <= size_of(problem); ++v) {
      int& column = problem[v - 1].column;
      column =
          number(fmt::format("Specify {}# to be fitted for var {} of {}",
                             is_geometry() ? "geometric" : "data var", v, whose),
                 column + 1, is_geometry() ? v : p, is_geometry() ? coordinates : most_variables) -
          1;
    }
  }

  void ask_angles(FitProblem& problem, int p) {
    problem.resize(number(fmt::format("Specify #fibre vars to be fitted for fit var {}", p),
                          size_of(problem), 1, 3));
    const int usual = fit_.kind == DataKind::sheet ? sheet_column : 0;
    for (int v = 1; v <= size_of(problem); ++v) {
      auto& [stored, column, fixed] = problem[v - 1];
      const std::string whose = fmt::format("to be fitted for var {} of fit var {}", v, p);
      stored = {Variable::Kind::fibre,
                number("Specify fibre var# " + whose, stored.component + 1, v, 3) - 1};
      column = number("Specify data var# " + whose, (column == 0 ? usual : column) + 1, usual + 1,
                      most_variables) -
               1;
      if (column == usual) column = 0;
    }
  }

  void ask_smoothing() {
    int type = static_cast<int>(fit_.smoothing);
    dialogue_.ask({.label = "Enter smoothing type",
                   .options = {"None", "Sobolev on field",
                               "Sobolev on deviation from initial field", "Strain energy"},
                   .first = 0,
                   .fallback = 0},
                  type);
    if (type == 3) throw not_implemented("Smoothing by strain energy").to_fix("choose 1 or 2");
    fit_.smoothing = static_cast<Fit::Smoothing>(type);
    if (type == 0) return;

    // The file knows a part by its element or its face.
    const std::optional<NumberedSides> faces =
        fit_.is_on_faces() ? std::optional(NumberedSides(mesh_)) : std::nullopt;
    std::vector<Index> keys;
    std::map<Index, SmoothingWeights> given;
    for (std::size_t part = 0; part < fit_.parts.size(); ++part) {
      keys.push_back(faces ? faces->number_of(fit_.parts[part]) : fit_.parts[part].element);
      if (dialogue_.is_writing()) given[keys.back()] = fit_.weights[part];
    }
    const auto select_face_numbers = [&](std::string_view list) {
      std::vector<Index> numbers;
      for (const ElementSide& face : select_faces(mesh_, list))
        numbers.push_back(faces->number_of(face));
      return numbers;
    };
    const ListLoop loop = faces ? ListLoop{"Enter face #s/name", {}, select_face_numbers}
                                : element_loop(mesh_, fit_.region);
    SmoothingWeights weights{};
    ask_lists(dialogue_, loop, keys, [&](std::span<const Index> members) {
      if (dialogue_.is_writing()) weights = given[members[0]];
      ask_weights(faces ? mesh_.dimension() - 1 : mesh_.basis_of(members[0]).dimension, weights);
      for (const Index member : members) given[member] = weights;
    });

    fit_.weights.clear();
    for (const Index key : keys) {
      if (!given.contains(key)) {
        throw Error(fmt::format("{} {} is in the fit, but has no smoothing weights",
                                faces ? "Face" : "Element",
                                faces ? key + 1 : mesh_.elements.numbers[key]))
            .to_fix(
                "add it to a list, or leave it out with the command's option elements or faces");
      }
      fit_.weights.push_back(given[key]);
    }
  }

  // cm has the weights on a line of their own. They may also follow the question.
  void ask_weights(int dimension, SmoothingWeights& all) {
    const std::span<double> weights = std::span(all).first(smoothing_weight_count(dimension));
    const std::string label =
        fmt::format("The {} weights on derivs wrt {}{}are", weights.size(),
                    fit_.is_on_faces() ? "direction" : "Xi",
                    std::array{"_1/_11/", "_1/_11/_2/_22/_12 ",
                               "_1/_11/_2/_22/_12/_3/_33/_23/_31/_123 "}[dimension - 1]);
    if (dialogue_.is_writing()) {
      std::string text = "   ";
      for (const double weight : weights) text += weight_text(weight);
      dialogue_.line(label + " [prev]:");
      return dialogue_.line(text);
    }
    const double first = std::exchange(weights[0], std::numeric_limits<double>::quiet_NaN());
    dialogue_.ask({label, "prev"}, weights);
    if (std::isnan(weights[0])) {
      weights[0] = first;
      if (is_reading_ && !dialogue_.comes_next("Enter"))
        dialogue_.ask(ListQuestion{.manner = {.is_bare = true}}, weights);
    }
    if (*std::min_element(weights.begin(), weights.end()) < 0)
      throw Error("A smoothing weight is negative").to_fix("write 0 or more");
    if (dimension == 3 && weights[7] != weights[8])
      dialogue_.remark("The weights _23 and _31 act as they are labelled; cm exchanges them");
  }

  void ask_fixed_nodes() {
    std::vector<Index> present;
    for (const FitProblem& problem : fit_.problems) {
      for (const FitVariable& variable : problem) {
        for (const auto& entry : variable.fixed) present.push_back(entry.first);
      }
    }

    ListLoop loop = node_loop(mesh_, fit_.region);
    loop.label = "Enter node #s/name to fix";
    loop.manner = new_paragraph;
    dialogue_.set_record_label(loop.label);
    ask_lists(dialogue_, loop, ascending(present), [&](std::span<const Index> nodes) {
      for (int p = 0; p < size_of(fit_.problems); ++p) {
        for (int v = 0; v < size_of(fit_.problems[p]); ++v) {
          FitVariable& variable = fit_.problems[p][v];
          const std::vector<int> fixed = ask_fixed(
              variable, nodes[0], fmt::format("variable {} of fit variable {}", v + 1, p + 1));
          for (const Index node : nodes) {
            variable.fixed.erase(node);
            if (!fixed.empty()) variable.fixed[node] = fixed;
          }
        }
      }
    });
  }

  std::vector<int> ask_fixed(FitVariable& variable, Index node, const std::string& name) {
    const int versions = std::max(1, mesh_.nodes[variable.stored].version_count(node));
    const int slots = mesh_.nodes[variable.stored].slot_count;
    const std::vector<int> present = variable.fixed[node];
    std::vector<int> fixed;
    if (versions * slots > 1 && !yes("Are any variables for " + name + " fixed", !present.empty()))
      return fixed;
    for (int version = 0; version < versions; ++version) {
      if (versions > 1) dialogue_.note(fmt::format("For version number {:2}", version + 1));
      for (int slot = 0; slot < slots; ++slot) {
        const int parameter = version * FitVariable::most_slots + slot;
        if (yes(fmt::format("Is {}{} fixed", name,
                            slot == 0 ? "" : fmt::format(" derivative {}", slot + 1)),
                std::count(present.begin(), present.end(), parameter) > 0))
          fixed.push_back(parameter);
      }
    }
    return fixed;
  }

  // These questions end in "?:".
  bool yes(const std::string& label, bool present) {
    if (dialogue_.is_writing()) {
      dialogue_.line(fmt::format("{} [N]?: {}", label, present ? 'Y' : 'N'));
    } else {
      dialogue_.ask({label, {}}, present);
    }
    return present;
  }

  Dialogue& dialogue_;
  const Mesh& mesh_;
  Fit& fit_;
  bool is_reading_ = dialogue_.comes_next("");  // only a file has a next line
};

}  // namespace

void fit_dialogue(Dialogue& dialogue, const Mesh& mesh, Fit& fit) {
  FitQuestions(dialogue, mesh, fit).ask();
}

}  // namespace femish
