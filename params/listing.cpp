#include "params/listing.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace femish {
namespace {

constexpr std::string_view title = " \n Parameters for nx = 1:\n";

// How many values a counter shows.
enum class Spread { one, model_and_region, each_basis, each_variable_kind };

struct Row {
  std::string_view group;  // empty: in the full list only
  std::string_view name;
  std::string_view counter = {};
  Spread spread = Spread::one;
  bool needs_problem = false;
};

using enum Spread;

constexpr std::array rows = std::to_array<Row>({
    {"na", "NAM", "NAT(nb)", each_basis},
    {"nb", "NBM", "NBT"},
    {"nb", "NBFM", "NBFT"},
    {"nc", "NCM", "NCT(0..nr)", model_and_region, true},
    {"nc", "NCOM", "NTCNTR"},
    {"nd", "NDM", "NDT"},
    {"nd", "NDEM"},
    {"ne", "NEM", "NET(0..nr)", model_and_region},
    {"ne", "NE_R_M", "NEELEM(0,0..nr)", model_and_region},
    {"ne", "NELM"},
    {"ne", "NEPM", "Max NENP"},
    {"nf", "NFM", "NFT"},
    {"nf", "NF_R_M", "NFFACE(0,nr)"},
    {"ng", "NGM", "NGT(nb)", each_basis},
    {"ng", "NGRSEGM"},
    {"nh", "NHM"},
    {"ni", "NIM", "NIT(nb)", each_basis},
    {"ni", "NIQM"},
    {"ni", "NIFEXTM"},
    {"ni", "NIYM"},
    {"ni", "NIYFIXM"},
    {"ni", "NIYGM"},
    {"ni", "NIYGFM"},
    {"nj", "NJM", "NJT"},
    {"nk", "NKM", "NKT(0,nb)", each_basis},
    {"nl", "NLM", "NLT"},
    {"nl", "NLCM"},
    {"nl", "NL_R_M", "NLLINE(0,0..nr)", model_and_region},
    {"nm", "NMM"},
    {"nm", "NMGT"},
    {"nn", "NNM", "NNT(nb)", each_basis},
    {"no", "NOM", "NOT(1,1,0..nr,nx) ", model_and_region, true},
    {"no", "NOM", "NOT(2,1,0..nr,nx) ", model_and_region, true},
    {"no", "NOPM", "NTOPTI"},
    {"no", "NOYM"},
    {"np", "NPM", "NPT(0..nr)", model_and_region},
    {"np", "NP_R_M", "NPNODE(0,0..nr)", model_and_region},
    {"np", "NPTM"},
    {"nq", "NQM", "NQT"},
    {"nq", "NQEM"},
    {"nq", "NQGM"},
    {"nq", "NQSCM"},
    {"nq", "NMAQM"},
    {"nr", "NRM", "NRT"},
    {"nr", "NRCM"},
    {"nr", "NREM", "NT_RES"},
    {"ns", "NSM", "NST(nb)", each_basis},
    {"ns", "NSFM"},
    {"nt", "NTM"},
    {"", "NTSM", "NTST"},
    {"nu", "NUM", "NUT(nb)", each_basis},
    {"nv", "NVM"},
    {"nw", "NWM"},
    {"nx", "NXM", "NX_LIST(0)"},
    {"ny", "NYM", "NY_MAX", one, true},
    {"ny", "NYROWM", "NYT(1,nc,nx)", each_variable_kind, true},
    {"ny", "NYROWM", "NYT(2,nc,nx)", each_variable_kind, true},
    {"ny", "NY_R_M", "NYNR(0,0,1,0..nr,nx)", model_and_region, true},
    {"ny", "NYOM"},
    {"ny", "NYQM"},
    {"ny", "NY_TRANSFER_M   "},
    {"nz", "NZ"},
    {"", "NFVCM"},
    {"", "NVCBM"},
    {"", "NVCM"},
    {"", "NORM"},
    {"", "NPDM"},
    {"", "NIMAGEM"},
});

// Replaces each {NAME} with that parameter's value.
std::string filled(std::string_view layout, const ParameterValues& limits, int width) {
  std::string text;
  for (std::size_t open = 0; (open = layout.find('{')) != std::string_view::npos;) {
    const std::size_t close = layout.find('}');
    text += fmt::format("{}{:{}}", layout.substr(0, open),
                        limits[layout.substr(open + 1, close - open - 1)], width);
    layout.remove_prefix(close + 1);
  }
  return text.append(layout);
}

class DimensionList {
 public:
  DimensionList(const Ledger& ledger, const Demands& usage) : ledger_(ledger), usage_(usage) {}

  std::string row(const Row& row, bool repeats) const {
    if (row.name == "NZ") return matrix_sizes();
    const std::string_view name = row.name.substr(0, row.name.find(' '));
    // cm lists NPTM and NMGT, which no file sets.
    const Offset limit = find_parameter(name) != nullptr ? ledger_.limits()[name] : 1;
    const std::string text = fmt::format(" {:<7}={:10}", row.name, limit);
    if (row.counter.empty() ||
        (row.needs_problem && !has_problem() && ledger_.refused(name) == 0)) {
      return repeats ? "" : text + "\n";
    }
    return fmt::format("{} {:<16}={}\n", text, row.counter, counters(name, row.spread));
  }

 private:
  bool has_problem() const { return counter(parameter::problems) > 0; }

  Offset counter(std::string_view name) const {
    Offset most = ledger_.refused(name);
    for (const Demand& demand : usage_) {
      if (demand.parameter == name) most = std::max(most, demand.amount);
    }
    return most;
  }

  std::string counters(std::string_view name, Spread spread) const {
    std::vector<Offset> values(spread == model_and_region ? 2 : 1, counter(name));
    if (spread == each_variable_kind) {
      values.resize(std::clamp<Offset>(ledger_.limits()[parameter::variable_kinds], 1, 9));
    } else if (spread == each_basis && ledger_.refused(name) == 0) {
      values.clear();
      for (const Demand& demand : usage_) {
        if (demand.parameter == name) values.push_back(demand.amount);
      }
    }
    std::string text;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (i > 0 && i % 4 == 0) text += fmt::format("\n{:37}", "");
      text += fmt::format(" {:9}", values[i]);
    }
    return text;
  }

  std::string matrix_sizes() const {
    std::string text;
    if (has_problem() || counter(parameter::stiffness.values) > 0) {
      text = fmt::format(" NZT(nc,nx) ={}\n NZZT(1,0..nr,nx)={}\n",
                         counters(parameter::stiffness.values, each_variable_kind),
                         counters(parameter::reduced_stiffness.values, model_and_region));
    }
    return text + filled(
                      " \n"
                      " NZ_MINOS={NZ_MINOSM}\n"
                      " \n"
                      " NZ_FNY_M=         1\n"
                      "  NZ_GK_M={NZ_GK_M}  NZ_GKK_M={NZ_GKK_M}\n"
                      "  NZ_GD_M={NZ_GD_M}  NZ_GQ_M={NZ_GQ_M}\n"
                      "  NZ_GM_M={NZ_GM_M}  NZ_GMM_M={NZ_GMM_M}\n"
                      "  NISC_GDM={NISC_GDM}   NISR_GDM={NISR_GDM}\n"
                      "  NISC_GKM={NISC_GKM}   NISR_GKM={NISR_GKM}\n"
                      " NISC_GKKM={NISC_GKKM}  NISR_GKKM={NISR_GKKM}\n"
                      "  NISC_GMM={NISC_GMM}   NISR_GMM={NISR_GMM}\n"
                      " NISC_GMMM={NISC_GMMM}  NISR_GMMM={NISR_GMMM}\n"
                      "  NISC_GQM={NISC_GQM}   NISR_GQM={NISR_GQM}\n",
                      ledger_.limits(), 10);
  }

  const Ledger& ledger_;
  const Demands& usage_;
};

}  // namespace

std::optional<std::string> list_dimensions(const Ledger& ledger, const Demands& usage,
                                           std::string_view group) {
  const DimensionList list(ledger, usage);
  std::string text;
  std::string_view previous;
  for (const Row& row : rows) {
    if (group.empty() || row.group == group) text += list.row(row, row.name == previous);
    previous = row.name;
  }
  if (text.empty()) return std::nullopt;
  return std::string(title) + text;
}

std::string list_switches(const ParameterValues& limits) {
  const Offset optimiser = std::max(limits["USE_NPSOL"], limits["USE_MINOS"]);
  return fmt::format(
      "{} \n{}{}\n{}", title,
      filled(" USE_BEM     ={USE_BEM}              USE_DATA      ={USE_DATA}\n"
             " USE_GRAPHICS   ={USE_GRAPHICS}\n"
             " USE_GRID    ={USE_GRID}              USE_LUNG      ={USE_LUNG}\n"
             " USE_MINOS   ={USE_MINOS}              USE_NONLIN    ={USE_NONLIN}\n"
             " USE_NPSOL   ={USE_NPSOL}              USE_OPTI      =",
             limits, 1),
      optimiser,
      filled(" USE_SPARSE  ={USE_SPARSE}              USE_TRANSFER  ={USE_TRANSFER}\n"
             " USE_NLSTRIPE  ={USE_NLSTRIPE}\n"
             " USE_TIME  ={USE_TIME}                USE_VORONOI  ={USE_VORONOI}\n"
             " USE_DIPOLE  ={USE_DIPOLE}              USE_CELL     ={USE_CELL}\n"
             " USE_GAUSS_PT_MATERIALS ={USE_GAUSS_PT_MATERIALS}\n",
             limits, 1));
}

std::string list_dipole_dimensions(const ParameterValues& limits) {
  return std::string(title) + filled(" NDIPOLEM={NDIPOLEM}\n NDIPTIMM={NDIPTIMM}\n", limits, 4);
}

std::string list_time_dimensions(const ParameterValues& limits) {
  return std::string(title) +
         filled(" NTIMEPOINTSM={NTIMEPOINTSM}\n NTIMEVARSM={NTIMEVARSM}\n", limits, 4);
}

std::string explain_parameter(const ParameterEntry& entry, const Ledger& ledger) {
  std::string text = fmt::format("{} {}: {}.\n  It is {} now, and {} at start-up.\n", entry.name,
                                 entry.is_switch() ? "is a switch, 0 or 1, for" : "is a limit on",
                                 entry.meaning, ledger.limits()[entry.name], entry.start_up);
  if (const Offset needed = ledger.refused(entry.name); needed > 0) {
    text += fmt::format("  The last command that asked for it needed {}.\n", needed);
  }
  text += entry.has(ParameterEntry::enforced)
              ? "  femish enforces it. To change it: fem define parameters;w;NAME, edit\n"
                "  NAME.ippara, then fem define parameters;r;NAME. Or: set capacity grow\n"
              : "  femish reads, lists and writes it, but it limits nothing.\n";
  return text;
}

}  // namespace femish
