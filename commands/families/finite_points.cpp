#include "commands/families/finite_points.hpp"

#include "commands/chosen_problems.hpp"
#include "commands/mesh_options.hpp"
#include "commands/option_checks.hpp"
#include "formats/finite_listing.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"

namespace femish::commands {
namespace {

using finite::PointListing;

Quadrature places_along_xi(const Arguments& arguments) {
  const int direction = index_from(arguments.integer("xi"), 3, "xi");
  const Index count = arguments.integer_or("points", 5);
  if (count < 2 || count > 10000)
    throw Error(fmt::format("\"points\" cannot be {}", count)).to_fix("choose from 2 to 10000");
  Xi xi{0.5, 0.5, 0.5};
  for (int i = 0; i < 3; ++i) {
    const std::string option = fmt::format("xi_{}", i + 1);
    if (i == direction) refuse_options(arguments, option, fmt::format("xi {}", i + 1));
    if (arguments.has(option)) xi[i] = arguments.real(option);
    if (xi[i] < 0 || xi[i] > 1)
      throw Error(fmt::format("{} lies outside the element", option)).to_fix("choose from 0 to 1");
  }
  Quadrature places;
  for (Index i = 0; i < count; ++i) {
    xi[direction] = 1.0 * i / (count - 1);
    places.push_back({xi, 1});
  }
  return places;
}

PointListing listing_from(const Model& model, const Arguments& arguments, bool is_strain) {
  const auto choice = [&](std::string_view option) {
    return arguments.has(option) ? arguments.choice_number(option) : 0;
  };
  PointListing listing{
      .quantity = static_cast<PointListing::Quantity>(is_strain ? 0 : 1 + choice("PART")),
      .frame = static_cast<PointListing::Frame>(choice("AXES")),
      .elements = problem_elements(model, arguments),
      .is_full = arguments.has("full"),
      .has_extrema_only = arguments.has("extrema_only"),
      .is_precise = arguments.has("high_precision")};
  if (arguments.has("xi")) {
    refuse_options(arguments, "at", "xi");
    listing.places = places_along_xi(arguments);
    return listing;
  }
  refuse_options(arguments, "points xi_1 xi_2 xi_3", "the Gauss points");
  if (arguments.has("at"))
    listing.gauss_points = not_empty(arguments.integers("at"), arguments.text("at"));
  for (Index& point : listing.gauss_points) point = std::max(point, 0) - 1;
  return listing;
}

}  // namespace

std::vector<Option> finite_point_options(bool is_strain) {
  std::vector<Option> options{
      {"at", Takes::integers, "LIST", "finite elasticity: only these Gauss points"},
      {"xi", Takes::integer, "I", "finite elasticity: points along this direction instead"},
      {"po[ints]", Takes::integer, "N", "how many; 5 by default"},
      {"xi_1", Takes::real, "V", "where they lie in the other directions; 0.5 by default"},
      {"xi_2", Takes::real, "V", "likewise"},
      {"xi_3", Takes::real, "V", "likewise"},
      {"AXES", Takes::choice, "fi[bre]|ref[erence]|w[all]",
       "finite elasticity: those of the fibres, the coordinates or the wall"},
      {"ex[trema_only]", Takes::nothing, "",
       "finite elasticity: only the extreme principal values"},
      {"h[igh_precision]", Takes::nothing, "", "finite elasticity: ten digits"}};
  if (!is_strain) {
    options.push_back({"PART", Takes::choice, "t[otal]|pa[ssive]|ac[tive]",
                       "finite elasticity: which part of the stress"});
  }
  return options;
}

void list_finite_points(Session& session, const Arguments& arguments, bool is_strain) {
  const Model& model = *session.model;
  const FiniteElasticity& problem = *finite_problem(model);
  model.require_solution();
  const PointListing listing = listing_from(model, arguments, is_strain);
  warn_if_stale(session);
  session.list(arguments, [&](const TextSink& sink) {
    sink(fmt::format(" \n Class {0} (nx={0}) Region {1}:\n", model.analysis().problem_class,
                     problem.formulation.region + 1));
    finite::list_points(sink, problem.body(model.mesh), problem.state, listing);
  });
}

}  // namespace femish::commands
