#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/stored_matrix.hpp"
#include "shell/session.hpp"

namespace femish::commands {

/// A matrix of the model, or if `matrix` is null a vector.
struct NamedMatrix {
  std::string name;
  std::shared_ptr<const CompressedRowMatrix> matrix;
  Storage storage = Storage::compressed_row;
  Array<double> vector;
};

inline constexpr Option matrices_option{"ma[trices]", Takes::word, "NAMES",
                                        "which, with commas between; this word is optional"};
inline constexpr Option names_option{
    "NAMES", Takes::word, "GK|GR|GKK|GRR|GM|YP|CONDENSED|CONDENSED_LOAD|NUMBERING",
    "the matrix (the default) and load over every dof; the same over the unknowns; the mass or "
    "capacity matrix; the solution; the substructure's matrix and load; or where an imported "
    "matrix's rows stood in its file"};

/// Those that the two options above name, formed if they are missing or stale.
std::vector<NamedMatrix> named_matrices(Session& session, const Arguments& arguments);

/// Takes GK, GR or both from a file, and says what became of them.
void adopt_and_report(Session& session, std::optional<CompressedRowMatrix> matrix,
                      std::optional<Array<double>> load);

}  // namespace femish::commands
