#pragma once

#include "formats/ip/problems/finite_files.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"

namespace femish {

// Changes to the draft of a finite elasticity problem. An empty list of elements means all.

/// Unless an .ipequa has settled it, the law decides whether the material is compressible.
void choose_law(Model& model, const std::string& name, bool is_for_part, FiniteElasticity& draft);

void set_constants(const Mesh& mesh, const std::vector<Expression>& values,
                   std::span<const Index> elements, FiniteElasticity& draft);

void set_active_stress(const Mesh& mesh, const Expression& value, std::span<const Index> elements,
                       FiniteElasticity& draft);

void set_bulk_penalty(const Mesh& mesh, double penalty, FiniteElasticity& draft);

/// What an .ipinit is written from: the increments, and the present state as the initial one.
finite::InitialAnswers present_answers(const Mesh& mesh, const Problem& problem,
                                       const FiniteElasticity& own);

/// What one is read into.
finite::InitialAnswers blank_answers(const Mesh& mesh, const FiniteElasticity& own,
                                     bool keeps_prescriptions);

void adopt_answers(const Mesh& mesh, finite::InitialAnswers answers, FiniteElasticity& draft);

}  // namespace femish
