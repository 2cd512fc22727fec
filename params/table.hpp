#pragma once

#include <array>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/index.hpp"

namespace femish {

inline constexpr std::size_t parameter_count = 115;
inline constexpr Offset largest_parameter = std::numeric_limits<Index>::max();

/// One line of an .ippara file: a dimension, or a USE_ switch.
struct ParameterEntry {
  enum Trait : unsigned {
    enforced = 1,         ///< sizes something that femish stores; the others are only carried
    blank_is_zero = 2,    ///< a blank answer means 0, not 1
    kept_by_minimal = 4,  ///< `minimal` writes the current value
    zero_if_unused = 8,   ///< `minimal` may write 0
  };

  std::string_view name;
  Offset start_up;
  std::string_view label;
  std::string_view meaning;
  unsigned traits = 0;

  bool is_switch() const { return name.starts_with("USE_"); }
  bool has(Trait trait) const { return (traits & trait) != 0; }
  Offset blank_answer() const { return has(blank_is_zero) ? 0 : 1; }
};

std::span<const ParameterEntry> parameter_table();
std::vector<std::string> parameter_names();

/// Ignores case. Null if there is no such parameter.
const ParameterEntry* find_parameter(std::string_view name);

/// For a name that the code, not the user, supplies.
const ParameterEntry& parameter_named(std::string_view name);

/// A number for each parameter, 0 to begin with.
class ParameterValues {
 public:
  static ParameterValues at_start_up();

  Offset& operator[](std::string_view name) { return values_[position(name)]; }
  Offset operator[](std::string_view name) const { return values_[position(name)]; }

 private:
  static std::size_t position(std::string_view name);

  std::array<Offset, parameter_count> values_{};
};

/// The parameters that the code refers to.
namespace parameter {

inline constexpr std::string_view nodes_in_region = "NP_R_M";
inline constexpr std::string_view highest_node = "NPM";
inline constexpr std::string_view elements_in_region = "NE_R_M";
inline constexpr std::string_view highest_element = "NEM";
inline constexpr std::string_view coordinates = "NJM";
inline constexpr std::string_view nodal_values = "NKM";
inline constexpr std::string_view versions = "NVM";
inline constexpr std::string_view regions = "NRM";
inline constexpr std::string_view auxiliary_parameters = "NAM";
inline constexpr std::string_view bases = "NBM";
inline constexpr std::string_view basis_families = "NBFM";
inline constexpr std::string_view xi_directions = "NIM";
inline constexpr std::string_view element_nodes = "NNM";
inline constexpr std::string_view element_dofs = "NSM";
inline constexpr std::string_view gauss_points = "NGM";
inline constexpr std::string_view dofs = "NYM";
inline constexpr std::string_view dofs_in_region = "NY_R_M";
inline constexpr std::string_view matrix_rows = "NYROWM";
inline constexpr std::string_view unknowns = "NOM";
inline constexpr std::string_view use_sparse = "USE_SPARSE";

// Carried, but counted for listings and for `minimal`.
inline constexpr std::string_view lines = "NLM";
inline constexpr std::string_view lines_in_region = "NL_R_M";
inline constexpr std::string_view faces = "NFM";
inline constexpr std::string_view faces_in_region = "NF_R_M";
inline constexpr std::string_view face_dofs = "NSFM";
inline constexpr std::string_view elements_at_node = "NEPM";
inline constexpr std::string_view basis_derivatives = "NUM";
inline constexpr std::string_view problems = "NXM";
inline constexpr std::string_view variable_kinds = "NCM";

/// The three parameters that size a matrix.
struct MatrixSizes {
  std::string_view values;
  std::string_view column_index;
  std::string_view row_index;
};
inline constexpr MatrixSizes stiffness{"NZ_GK_M", "NISC_GKM", "NISR_GKM"};
inline constexpr MatrixSizes reduced_stiffness{"NZ_GKK_M", "NISC_GKKM", "NISR_GKKM"};

}  // namespace parameter
}  // namespace femish
