#pragma once

#include "support/workspace.hpp"

// Scripts that several suites share, and readers for results that owe nothing to femish's own.
namespace femish::testing {

using Vector = std::vector<double>;
using DenseMatrix = std::vector<Vector>;

/// Defines -lap u = 1 on the present mesh, with u = 0 on its boundary.
inline const std::string unit_source =
    "fem define equation;c poisson\n"
    "fem define material;c source 1\n"
    "fem define initial;c fix 0 nodes boundary\n";

inline const std::string solve_and_list = "fem solve\nfem list solution\n";

/// max u of `unit_source` on the unit square in 10 x 10 bilinear cells, from a sine series.
inline constexpr double square_10_peak = 7.425983562e-02;

/// Runs a script in a workspace of its own, with capacities that grow.
Outcome growing_script(const std::string& text);

/// The line `fem define mesh;c OPTIONS`.
std::string mesh(std::string_view options);

/// Lines that write (mode w) or read (r, l) the four geometry files.
std::string geometry_files(char mode, std::string_view name);

/// From the text of a general Matrix Market file, dense or sparse.
DenseMatrix market_matrix(std::string_view text);
Vector market_vector(std::string_view text);

/// Each node's coordinates, in order, from the text of an .ipnode file.
DenseMatrix node_positions(std::string_view text);

/// The values in the text of an .ippara file, by name.
std::map<std::string, long> parameter_values(std::string_view text);

/// The numbers that stand between two labels.
Vector numbers_between(std::string_view text, std::string_view first, std::string_view second);

/// Whether no entry differs by more than `tolerance` times the largest expected.
Verdict agree(const Vector& found, const Vector& expected, double tolerance);

}  // namespace femish::testing
