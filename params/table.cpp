#include "params/table.hpp"

#include <stdexcept>

#include "core/text/text.hpp"

namespace femish {
namespace {

using enum ParameterEntry::Trait;

// In the order of an .ippara file. The labels are cm's, letter for letter.
constexpr std::array<ParameterEntry, parameter_count> table{{
    {"NAM", 5, "Max# auxiliary parameters",
     "auxiliary parameters of a basis, which belong to an element and not a node", enforced},
    {"NBM", 42, "Max# basis functions", "bases", enforced},
    {"NCM", 2, "Max# var. types for a  dep. var.",
     "kinds of variable for each unknown, such as value and flux"},
    {"NDM", 1700, "Max# data points", "data points", enforced},
    {"NEM", 120, "Max# elements", "highest element number", enforced},
    {"NE_R_M", 120, "Max# elements in a region", "elements in a region", enforced},
    {"NEIM", 4, "Max# adjacent elements in Xi", "elements that adjoin one side of an element"},
    {"NFM", 220, "Max# global face segments", "faces in the mesh"},
    {"NF_R_M", 220, "Max# faces in a region", "faces in a region"},
    {"NFVCM", 6, "Max# local Voronoi faces", "sides of a Voronoi cell"},
    {"NGM", 81, "Max# Gauss points per element", "Gauss points in an element", enforced},
    {"NHM", 6, "Max# dependent variables", "dependent variables over all problems"},
    {"NIM", 3, "Max# local Xi coordinates", "xi directions of a basis", enforced},
    {"NJM", 6, "Max# global reference coordinates",
     "coordinates, fibre angles and field variables together", enforced},
    {"NKM", 8, "Max# derivatives per variable", "values and derivatives of a variable at a node",
     enforced},
    {"NLM", 259, "Max# global line segments", "lines in the mesh"},
    {"NL_R_M", 259, "Max# lines in a region", "lines in a region"},
    {"NMM", 35, "Max# material parameters", "material parameters in an equation", kept_by_minimal},
    {"NNM", 12, "Max# element nodes", "nodes in an element", enforced},
    {"NOM", 450, "Max# degrees of freedom", "unknowns left once fixed values are removed",
     enforced},
    {"NPM", 200, "Max# global nodes", "highest node number", enforced},
    {"NP_R_M", 200, "Max# global nodes in a region", "nodes in a region", enforced},
    {"NQM", 4225, "Max# global grid points", "finite difference grid points"},
    {"NSSM", 1, "Max# signal sets", "sets of magnetic signals"},
    {"NYQM", 1, "Max# grid degrees of freedom", "unknowns on a finite difference grid"},
    {"NRM", 6, "Max# regions", "regions of the model", enforced},
    {"NSM", 64, "Max# element dofs per variable", "dofs of one variable in an element", enforced},
    {"NSFM", 16, "Max# face dofs per variable", "dofs of one variable on a face"},
    {"NTM", 20, "Max# eigenvalues", "eigenvalues to find", enforced},
    {"NTSM", 200, "Max# time samples", "time samples of a signal", kept_by_minimal},
    {"NUM", 11, "Max# derivatives up to 2nd order",
     "derivatives of a shape function, up to second order"},
    {"NVCBM", 100, "Max# Voronoi boundary nodes", "nodes on the boundary of a Voronoi mesh"},
    {"NVCM", 200, "Max# Voronoi cells", "Voronoi cells"},
    {"NVM", 16, "Max# versions of a variable", "versions of a variable at a node", enforced},
    {"NWM", 3, "Max# workstations", "open graphics windows"},
    {"NXM", 3, "Max# problem types", "problems defined at the same time", enforced},
    {"NYM", 450, "Max# mesh dofs", "dofs in a problem", enforced},
    {"NY_R_M", 450, "Max# mesh dofs in a region", "dofs in a region", enforced},
    {"NZ_GD_M", 202500, "Max# dimension of GD", "entries of the damping matrix GD"},
    {"NZ_GK_M", 202500, "Max# dimension of GK", "entries of the stiffness matrix GK", enforced},
    {"NZ_GKK_M", 202500, "Max# dimension of GKK", "entries of the reduced matrix GKK", enforced},
    {"NZ_GM_M", 202500, "Max# dimension of GM", "entries of the mass matrix GM"},
    {"NZ_GMM_M", 202500, "Max# dimension of GMM", "entries of the reduced mass matrix GMM"},
    {"NZ_GQ_M", 202500, "Max# dimension of GQ", "entries of the flux matrix GQ"},
    {"NISC_GDM", 202500, "Max# dimension of ISC_GD", "column indices of GD"},
    {"NISR_GDM", 451, "Max# dimension of ISR_GD", "row indices of GD"},
    {"NISC_GKM", 202500, "Max# dimension of ISC_GK", "column indices of GK", enforced},
    {"NISR_GKM", 451, "Max# dimension of ISR_GK", "row indices of GK", enforced},
    {"NISC_GKKM", 202500, "Max# dimension of ISC_GKK", "column indices of GKK", enforced},
    {"NISR_GKKM", 451, "Max# dimension of ISR_GKK", "row indices of GKK", enforced},
    {"NISC_GMM", 202500, "Max# dimension of ISC_GM", "column indices of GM"},
    {"NISR_GMM", 451, "Max# dimension of ISR_GM", "row indices of GM"},
    {"NISC_GMMM", 202500, "Max# dimension of ISC_GMM", "column indices of GMM"},
    {"NISR_GMMM", 451, "Max# dimension of ISR_GMM", "row indices of GMM"},
    {"NISC_GQM", 202500, "Max# dimension of ISC_GQ", "column indices of GQ"},
    {"NISR_GQM", 451, "Max# dimension of ISR_GQ", "row indices of GQ"},
    {"NZ_MINOSM", 125, "Max# size of Minos arrays",
     "entries of the MINOS optimiser's constraint matrix"},
    {"NBFM", 13, "Max# basis function families", "basis families, one for each basis in an .ipbase",
     enforced},
    {"NCOM", 0, "Max# nonlin. optim.n constraints", "nonlinear constraints on an optimisation"},
    {"NDEM", 500, "Max# data points in one element", "data points that lie in one element"},
    {"NDIPOLEM", 20, "Max# dipoles in a region", "dipoles in a region"},
    {"NDIPTIMM", 500, "Max# time points for a dipole", "times at which a dipole is given"},
    {"NELM", 16, "Max# elements along a line", "elements that meet along a line"},
    {"NEPM", 20, "Max# elements a node can be in", "elements that meet at a node"},
    {"NGRSEGM", 6, "Max# segments", "drawn objects of each kind"},
    {"NIQM", 6, "Max# variables per grid point", "solution values at a grid point", zero_if_unused},
    {"NIQSM", 0, "Max# cell state variables", "states in a cell model", zero_if_unused},
    {"NIFEXTM", 8, "Max# variables for fibre extens", "active fibre values at a Gauss point"},
    {"NIYM", 16, "Max# variables per mesh dof",
     "solution vectors, such as the increment and past steps"},
    {"NIYFIXM", 5, "Max# variables / mesh dof(fix)", "flags that say whether a dof is fixed",
     kept_by_minimal},
    {"NIYGM", 6, "Max# vars. at each gauss point", "values kept at a Gauss point"},
    {"NIYGFM", 0, "Max# vars. at face gauss points", "values kept at a Gauss point of a face"},
    {"NLCM", 1, "Max# linear optimis.n constraints", "linear constraints on an optimisation"},
    {"NMAQM", 6, "Max# auxiliary grid parameters", "extra values at a grid point", zero_if_unused},
    {"NMQM", 0, "Max# cell material parameters", "material parameters in a cell model",
     zero_if_unused},
    {"NOPM", 125, "Max# optimisation variables", "variables that an optimisation may change"},
    {"NORM", 20, "Max size fractal tree order array", "branch orders kept for a tree mesh"},
    {"NOYM", 1, "Max# soln dofs for mesh dof", "unknowns that make up one dof"},
    {"NPDM", 1, "Max# domain nodes for BE problems", "points inside a boundary element domain"},
    {"NQEM", 81, "Max# grid points per element", "grid points within an element"},
    {"NQGM", 22, "Max# non-zeros in grid matrix row", "entries in a row of a grid matrix",
     zero_if_unused},
    {"NQIM", 1, "Max# cell integer variables", "integer parameters in a cell model",
     zero_if_unused},
    {"NQRM", 1, "Max# cell real variables", "real parameters in a cell model", zero_if_unused},
    {"NQISVM", 1, "Max# spatial var cell int vars",
     "integer cell parameters that differ from place to place", zero_if_unused},
    {"NQRSVM", 1, "Max# spatial var cell real vars",
     "real cell parameters that differ from place to place", zero_if_unused},
    {"NQSCM", 9, "Max# number of grid schemes", "schemes for placing grid points"},
    {"NQVM", 0, "Max# cell variants", "cell model variants", zero_if_unused},
    {"NRCM", 2, "Max# rows and columns (sb 2)", "index sets of a matrix: rows and columns, so 2",
     kept_by_minimal},
    {"NREM", 400, "Max# optimisation residuals", "terms in an optimisation's objective"},
    {"NTIMEPOINTSM", 1, "Max# time points", "points that define a time variable"},
    {"NTIMEVARSM", 1, "Max# time variables", "named functions of time"},
    {"NYOM", 4, "Max# mesh dofs for soln dof", "dofs that share one unknown"},
    {"NYROWM", 450, "Max# rows in a problem", "rows of a global matrix", enforced},
    {"NIMAGEM", 1, "Max image cell array dimension", "pixels along an image"},
    {"NY_TRANSFER_M", 200, "Size of transfer matrix",
     "order of the transfer matrix between heart and torso"},
    {"NYYM", 0, "Max# mesh dofs map to 1 mesh dof", "dofs that a mapping ties to one dof",
     blank_is_zero | kept_by_minimal},
    {"USE_BEM", 1, "", "boundary elements"},
    {"USE_CELL", 0, "", "cell models"},
    {"USE_DATA", 1, "", "data points and fitting", enforced},
    {"USE_DIPOLE", 1, "", "dipoles"},
    {"USE_GAUSS_PT_MATERIALS", 0, "", "material parameters given at Gauss points", blank_is_zero},
    {"USE_GRAPHICS", 1, "", "graphics windows"},
    {"USE_GRID", 1, "", "finite difference grids"},
    {"USE_LUNG", 1, "", "airway and blood vessel trees"},
    {"USE_MAGNETIC", 0, "", "magnetic signals", blank_is_zero},
    {"USE_MAPS", 0, "", "mappings between dofs", blank_is_zero},
    {"USE_MINOS", 0, "", "the MINOS optimiser"},
    {"USE_NLSTRIPE", 1, "", "fitting to the stripes of tagged images"},
    {"USE_NONLIN", 1, "", "nonlinear problems"},
    {"USE_NPSOL", 1, "", "the NPSOL optimiser"},
    {"USE_SPARSE", 1, "", "sparse matrices", enforced},
    {"USE_TRANSFER", 1, "", "transfer matrices and inverse problems"},
    {"USE_TRIANGLE", 0, "", "triangulation, in old releases of cm"},
    {"USE_VORONOI", 0, "", "Voronoi meshes"},
    {"USE_TIME", 1, "", "time series in inverse problems"},
}};

}  // namespace

std::span<const ParameterEntry> parameter_table() { return table; }

const ParameterEntry* find_parameter(std::string_view name) {
  for (const ParameterEntry& entry : table) {
    if (same_ignoring_case(entry.name, name)) return &entry;
  }
  return nullptr;
}

const ParameterEntry& parameter_named(std::string_view name) {
  const ParameterEntry* entry = find_parameter(name);
  if (entry == nullptr) throw std::logic_error("no parameter is called " + std::string(name));
  return *entry;
}

std::vector<std::string> parameter_names() {
  std::vector<std::string> names;
  names.reserve(table.size());
  for (const ParameterEntry& entry : table) names.emplace_back(entry.name);
  return names;
}

ParameterValues ParameterValues::at_start_up() {
  ParameterValues values;
  for (const ParameterEntry& entry : table) values[entry.name] = entry.start_up;
  return values;
}

std::size_t ParameterValues::position(std::string_view name) {
  return &parameter_named(name) - table.data();
}

}  // namespace femish
