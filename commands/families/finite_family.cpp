#include "commands/families/finite_family.hpp"

#include <algorithm>

#include "commands/define/material_options.hpp"
#include "commands/families/family.hpp"
#include "commands/families/finite_points.hpp"
#include "commands/option_checks.hpp"
#include "formats/ip/problems/equation_questions.hpp"
#include "formats/ip/problems/finite_files.hpp"
#include "formats/ip/problems/problem_files.hpp"
#include "model/finite_elasticity/definitions.hpp"
#include "physics/elastic/hooke.hpp"

namespace femish::commands {
namespace {

using Edit = std::function<void(Problem&, FiniteElasticity&)>;

// The problems that a command names, to be edited and then committed together.
class Drafts {
 public:
  Drafts(Model& model, const Arguments& arguments, Definition step) : model_(model), step_(step) {
    for_each_problem(model, arguments, [&] {
      model.required_problem().require_before(step);
      drafts_.emplace_back(model.required_problem(), *finite_problem(model));
      regions_.push_back(model.required_problem().region);
    });
  }

  const std::vector<int>& regions() const { return regions_; }

  void edit(int turn, const Edit& edit) {
    model_.choose_region(regions_[turn]);
    edit(drafts_[turn].first, drafts_[turn].second);
  }

  void commit() && {
    for (auto& [problem, own] : drafts_) {
      model_.choose_region(problem.region);
      problem.defined = std::max(problem.defined, step_);
      model_.analysis().problem = std::move(problem);
      if (step_ == Definition::solve) {
        model_.analysis().settings = {};
        femish::commit(model_, std::move(own));
      } else {
        amend(model_, std::move(own));
      }
    }
  }

 private:
  Model& model_;
  Definition step_;
  std::vector<int> regions_;
  std::vector<std::pair<Problem, FiniteElasticity>> drafts_;
};

void exchange_drafts(Session& session, const Arguments& arguments, IpFormat format, Definition step,
                     const std::function<void(Dialogue&, Problem&, FiniteElasticity&)>& questions) {
  Drafts drafts(*session.model, arguments, step);
  const std::string stage = std::array{"", "IPMATE", "IPINIT", "IPSOLV"}[static_cast<int>(step)];
  const auto ask = [&](Dialogue& dialogue, int turn) {
    drafts.edit(turn, [&](Problem& problem, FiniteElasticity& own) {
      in_stage(stage, [&] { questions(dialogue, problem, own); });
    });
  };
  exchange(session, arguments, format, drafts.regions(), RegionTitles::given, ask,
           [&] { std::move(drafts).commit(); });
}

void assign_law(Model& model, const Arguments& arguments, Problem& problem, FiniteElasticity& own) {
  const auto is_given = [&](const Option& option) { return arguments.has(option.name()); };
  if (std::ranges::any_of(material_options(), is_given)) {
    material_edit(model.mesh, arguments, problem).commit();
  } else if (std::ranges::none_of(law_options(), is_given)) {
    arguments.require("law");
  }
  const std::vector<Index> elements =
      arguments.has("elements") ? problem_elements(model, arguments) : std::vector<Index>();
  if (arguments.has("law")) choose_law(model, arguments.text("law"), !elements.empty(), own);
  if (arguments.has("law") || arguments.has("constants")) {
    set_constants(model.mesh,
                  arguments.has("constants")
                      ? material_values(model.mesh, arguments, "constants", /*is_list=*/true)
                      : std::vector<Expression>(),
                  elements, own);
  }
  if (arguments.has("active_stress")) {
    const std::vector<Expression> stress =
        material_values(model.mesh, arguments, "active_stress", /*is_list=*/false);
    set_active_stress(model.mesh, stress.front(), elements, own);
  }
  if (arguments.has("bulk_penalty")) {
    refuse_options(arguments, "elements", "bulk_penalty");
    set_bulk_penalty(model.mesh, arguments.real("bulk_penalty"), own);
  }
  if (own.material && !problem.materials[0][properties::density].empty())
    own.material->density = problem.materials[0][properties::density][0];
}

void define_finite_material(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  if (arguments.mode() == 'c') {
    Drafts drafts(model, arguments, Definition::material);
    for (int turn = 0; turn < size_of(drafts.regions()); ++turn) {
      drafts.edit(turn, [&](Problem& problem, FiniteElasticity& own) {
        assign_law(model, arguments, problem, own);
      });
    }
    return std::move(drafts).commit();
  }
  const auto questions = [&](Dialogue& dialogue, Problem& problem, FiniteElasticity& own) {
    if (!dialogue.is_writing()) {
      problem.materials = {Material()};
      own.material = finite::Material();
    } else if (!own.body(model.mesh).material.choice) {
      throw inexpressible(material_format, "a law that was chosen by name");
    } else if (!is_zero(problem.materials[0][properties::body_force]) ||
               own.material->bulk_penalty != 0) {
      throw inexpressible(material_format, "a body force or a bulk penalty");
    }
    finite::material_dialogue(dialogue, model.mesh, own.formulation, *own.material);
  };
  exchange_drafts(session, arguments, material_format, Definition::material, questions);
}

void exchange_finite_initial(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  const auto questions = [&](Dialogue& dialogue, Problem& problem, FiniteElasticity& own) {
    finite::InitialAnswers answers = dialogue.is_writing()
                                         ? present_answers(mesh, problem, own)
                                         : blank_answers(mesh, own, arguments.has("nofix"));
    if (!answers.conditions.loads.pressures.empty())
      throw inexpressible(initial_format, "a pressure that a command has put on faces");
    finite::initial_dialogue(dialogue, mesh, problem.region, *own.layout, answers);
    if (dialogue.is_writing()) return;
    if (!arguments.has("nofix")) problem.conditions = {};
    adopt_answers(mesh, std::move(answers), own);
  };
  exchange_drafts(session, arguments, initial_format, Definition::initial, questions);
}

void exchange_finite_solve(Session& session, const Arguments& arguments) {
  exchange_drafts(session, arguments, solve_format, Definition::solve,
                  [](Dialogue& dialogue, Problem&, FiniteElasticity& own) {
                    finite::solve_dialogue(dialogue, own.criterion);
                  });
}

void unload(Session& session, const Arguments& arguments) {
  FiniteElasticity unloaded = *finite_problem(*session.model);
  unloaded.conditions.reset();
  field_family.cancel_initial(session, arguments);
  amend(*session.model, std::move(unloaded));
}

void list_law(const TextSink& sink, const Model& model) {
  const finite::Body body = finite_problem(model)->body(model.mesh);
  const finite::Material& material = body.material;
  sink(listed("law", material.law.name));
  for (std::size_t i = 0; i < material.constants.size(); ++i)
    sink(listed(material.law.parameters[i], material.constants[i].description()));
  sink(listed("density", material.density.description()));
  if (material.bulk_penalty != 0) sink(listed("bulk_penalty", material.bulk_penalty));
  if (body.activation != nullptr) sink(listed("activation", body.activation->level.description()));
}

void list_increments(const TextSink& sink, const Model& model) {
  const FiniteElasticity& own = *finite_problem(model);
  const finite::Conditions all = own.all_conditions(model.mesh, model.required_problem());
  const Point& gravity = all.loads.gravity;
  sink(listed("prescribed values",
              std::count(all.is_prescribed.begin(), all.is_prescribed.end(), true)) +
       listed("forces", std::count(all.has_force.begin(), all.has_force.end(), true)) +
       listed("faces under pressure",
              std::max(all.loads.pressures.size(), own.state.loads.pressures.size())) +
       listed("gravity", fmt::format("{}, {}, {}", gravity[0], gravity[1], gravity[2])) +
       listed("load factor", own.state.load_factor));
}

}  // namespace

void ask_finite_equation(Dialogue& dialogue, const Mesh& mesh, bool is_last_region,
                         finite::Formulation& formulation) {
  if (dialogue.is_writing() && !formulation.is_from_file())
    throw inexpressible(equation_format, "the pressure's basis that femish has chosen");
  finite::equation_dialogue(dialogue, mesh, formulation);
  if (is_last_region) formulation.is_sparse = ask_sparse_storage(dialogue, formulation.is_sparse);
  ask_contact(dialogue);
}

std::vector<Option> law_options() {
  static const std::string law_help = [] {
    std::vector<std::string> names;
    for (const finite::Law& law : finite::named_laws()) names.push_back(law.name);
    return "of finite elasticity, one of: " + joined(names, ", ");
  }();
  return {{"la[w]", Takes::word, "NAME", law_help, "c"},
          {"cons[tants]", Takes::expression, "VALUE,...", "the law's, in order", "c"},
          {"act[ive_stress]", Takes::expression, "VALUE",
           "added to the second Piola-Kirchhoff stress along the fibres", "c"},
          {"bul[k_penalty]", Takes::real, "K",
           "adds K (J - 1)^2 / 2 to an incompressible law, which steadies its elements under high "
           "pressure",
           "c"}};
}

const Family finite_family{.define_material = define_finite_material,
                           .exchange_initial = exchange_finite_initial,
                           .exchange_solve = exchange_finite_solve,
                           .cancel_initial = unload,
                           .list_stress =
                               [](Session& session, const Arguments& arguments) {
                                 list_finite_points(session, arguments,
                                                    arguments.command().stage == "LISTRA");
                               },
                           .list_material = list_law,
                           .list_initial = list_increments};

}  // namespace femish::commands
