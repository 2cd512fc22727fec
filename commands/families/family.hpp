#pragma once

#include "shell/session.hpp"

namespace femish::commands {

/// How the problems of one family are defined and listed, so that no command need ask which it has.
/// Most equations are for one continuous field; finite elasticity has files and a state of its own.
struct Family {
  using Action = void (*)(Session& session, const Arguments& arguments);
  using Listing = void (*)(const TextSink& sink, const Model& model);

  // These work on every problem that the command names.
  Action define_material;
  Action exchange_initial;
  Action exchange_solve;

  // And these on the chosen one.
  Action cancel_initial;
  Action list_stress;
  Listing list_material;
  Listing list_initial;
};

extern const Family field_family;
extern const Family finite_family;

const Family& family_of(const Model& model);

/// That of the problems which the command names. It throws if they are of several.
const Family& family_of(Model& model, const Arguments& arguments);

}  // namespace femish::commands
