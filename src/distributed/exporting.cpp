// Each rank writes its own elements as a .vtu text, and the first rank splices their arrays into
// one file, holding only one other rank's array at a time. The file has a single piece, since
// meshio reads only the last of several. A node on a cut is a point for each rank that uses it.

#include "commands/mesh_steps.hpp"
#include "commands/problem_steps.hpp"
#include "core/number_text.hpp"
#include "distributed/job.hpp"
#include "formats/vtk.hpp"
#include "mesh/selection_by_place.hpp"
#include "model/results.hpp"

namespace femish::distributed {
namespace {

constexpr std::string_view array_end = "</DataArray>";

// The contents of a text's data arrays, and all the rest.
struct Dissection {
  explicit Dissection(std::string_view text) {
    for (std::size_t end = 0; (end = text.find(array_end, 1)) != std::string_view::npos;) {
      const std::size_t start = text.rfind(">\n", end) + 2;
      markup += text.substr(0, start);
      arrays.push_back(text.substr(start, end - start));
      text.remove_prefix(end);
    }
    markup += text;
  }

  std::string markup;
  std::vector<std::string_view> arrays;
};

std::string own_text(const Part& part, const Model& model) {
  const std::vector<Index> elements = part.own_elements(first_indices(model.mesh.elements.size()));
  std::string text;
  if (elements.empty()) return text;
  write_vtk([&](std::string_view more) { text += more; },
            {model.mesh, commands::ascending(nodes_of(model.mesh, elements)), elements,
             result_fields(model)});
  return text;
}

// The sum of a count over the ranks below this one, and over all.
struct Tally {
  Tally(const Team& team, Offset own) {
    const std::vector<Numbers> counts = team.gather({static_cast<double>(own)});
    for (int rank = 0; rank < team.size(); ++rank) {
      if (rank == team.rank()) before = total;
      total += static_cast<Offset>(counts[rank][0]);
    }
  }

  Offset before = 0;
  Offset total = 0;
};

// Replaces the count in an attribute of the piece by that over all ranks.
Tally sum_attribute(const Team& team, const std::string& name, std::string& markup) {
  if (markup.empty()) return {team, 0};
  const std::size_t start = markup.find(name + "=\"") + name.size() + 2;
  const std::size_t length = markup.find('"', start) - start;
  const Tally tally(team, parse_integer(markup.substr(start, length)).value());
  markup.replace(start, length, std::to_string(tally.total));
  return tally;
}

std::string shifted(std::string_view integers, Offset shift) {
  std::string text;
  std::size_t start = 0;
  for (std::size_t end = 0; (end = integers.find_first_of(" \n", start)) != std::string_view::npos;
       start = end + 1) {
    text += std::to_string(parse_integer(integers.substr(start, end - start)).value() + shift);
    text += integers[end];
  }
  return text;
}

void splice(const Team& team, Dissection own, const TextSink& sink) {
  const Offset first_point = sum_attribute(team, "NumberOfPoints", own.markup).before;
  sum_attribute(team, "NumberOfCells", own.markup);
  const std::string all_markup = team.first_text(own.markup);
  std::string_view markup = all_markup;
  Offset first_corner = 0;
  for (std::size_t array = 0, end = 0; (end = markup.find(array_end, 1)) != std::string_view::npos;
       ++array) {
    const std::string_view opening = markup.substr(0, end);
    markup.remove_prefix(end);
    std::string values(own.arrays.empty() ? "" : own.arrays[array]);
    if (opening.find("Name=\"connectivity\"") != std::string_view::npos) {
      const auto ends_number = [](char letter) { return letter == ' ' || letter == '\n'; };
      first_corner = Tally(team, std::ranges::count_if(values, ends_number)).before;
      values = shifted(values, first_point);
    } else if (opening.find("Name=\"offsets\"") != std::string_view::npos) {
      values = shifted(values, first_corner);
    }
    sink(opening);
    for (int rank = 0; rank < team.size(); ++rank) sink(team.fetch(values, rank));
  }
  team.check();
  sink(markup);
}

}  // namespace

void export_vtk(Job& job, Session& session, const Request& request) {
  const Arguments arguments = request.arguments();
  commands::chosen_regions(session.model->mesh, arguments);
  const std::string text = own_text(*job.part, *session.model);
  const auto write = [&](const TextSink& sink) { splice(job.team, Dissection(text), sink); };
  if (!job.team.is_first()) return write([](std::string_view /*nothing*/) {});
  commands::warn_if_stale(session);
  write_file(session.files.for_writing(arguments), write);
}

}  // namespace femish::distributed
