#pragma once

#include "formats/ex/names.hpp"
#include "model/model.hpp"

namespace femish {

/// A mesh whose variables hold results, and the EX fields that they make.
struct ResultMesh {
  Mesh mesh;
  std::vector<ex::Field> fields;
};

struct ResultChoice {
  bool is_reaction = false;  ///< in place of the solution: cm's "nc 2"
  bool has_derived = false;  ///< flux, stress and so on follow
  std::string name;          ///< of the solution's field, in place of cm's
};

/// Of a chosen problem whose solution is one continuous field.
ResultMesh field_result_mesh(const Model& model, const ResultChoice& choice);

}  // namespace femish
