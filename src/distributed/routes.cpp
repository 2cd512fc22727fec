#include "distributed/routes.hpp"

#include <algorithm>

#include "commands/commands.hpp"

namespace femish::distributed {
namespace {

// A command that is in none of these lists is not distributed.

/// These need no mesh.
constexpr std::string_view on_first_rank =
    "help,quit,fem quit,read commands,fem read commands,fem document,set directory,set echo,"
    "set output,set num_threads,fem list parameters,fem list solve,fem list timing,"
    "fem list bases,fem list coordinates";

/// The first rank's copy of a whole model serves these.
constexpr std::string_view reading_whole =
    "fem list mesh,fem list nodes,fem list elements,fem list faces,fem list lines,fem list groups,"
    "fem list regions,fem list equations,fem list materials,fem list initial,"
    "fem list solution,fem list stress,fem list strain,fem evaluate solution,"
    "fem evaluate integral,fem evaluate error,fem evaluate reactions,fem export nodes,"
    "fem export elements,fem export vtk,fem draw mesh,fem draw solution";

/// Each rank does these to its own copy.
constexpr std::string_view editing_whole =
    "fem define regions,fem define coordinates,fem define bases,fem define nodes,"
    "fem define elements,fem define fibres,fem define field,fem define lines,fem define mapping,"
    "fem define mesh,fem define equations,fem define materials,fem define initial,"
    "fem define solve,fem cancel initial,fem change nodes,fem merge nodes,fem group nodes,"
    "fem group elements,fem group faces,fem refine,fem renumber,fem renumber mesh,"
    "fem update nodes,fem update scale_factors,fem update geometry,fem update field";

/// These leave nothing of the old mesh.
constexpr std::string_view starting_afresh = "fem define parameters,fem reallocate,fem import mesh";

struct Handler {
  std::string_view name;
  Action action;
};

constexpr auto on_any_mesh = std::to_array<Handler>({
    {"fem assemble", assemble},
    {"fem solve", solve},
    {"fem list ranks", list_ranks},
    {"set capacity",
     [](Job& job, Session& session, const Request& request) { run_serial(job, session, request); }},
});

constexpr auto editing_parts = std::to_array<Handler>({
    {"fem define equations", define_equations},
    {"fem define materials", define_materials},
    {"fem define initial", define_initial},
    {"fem define solve", amend_everywhere},
    {"fem cancel initial", amend_everywhere},
    {"fem change nodes", change_nodes},
    {"fem group nodes", group_nodes},
    {"fem group elements", group_elements},
    {"fem group faces", group_faces},
});

constexpr auto reading_parts = std::to_array<Handler>({
    {"fem list mesh", list_mesh},
    {"fem list solution", list_solution},
    {"fem export vtk", export_vtk},
    {"fem evaluate solution", evaluate_solution},
    {"fem evaluate integral", evaluate_integral},
    {"fem evaluate error", evaluate_error},
    {"fem evaluate reactions", evaluate_reactions},
});

bool is_listed(const std::string& name, std::string_view list) {
  return std::ranges::count(split(list, ","), name) > 0;
}

Action action_in(std::span<const Handler> handlers, const std::string& name) {
  const auto handler = std::ranges::find(handlers, name, &Handler::name);
  return handler == handlers.end() ? nullptr : handler->action;
}

// The copies fail alike, unless a file or memory is lacking on one machine. They would then differ,
// so none is kept.
void edit_whole(Job& job, Session& session, const Request& request) {
  bool is_done = false;
  std::optional<Error> error = job.team.together([&] {
    run_serial(job, session, request);
    is_done = true;
  });
  const bool is_done_anywhere = !error || job.team.total(is_done ? 1 : 0) > 0;
  if (is_done_anywhere) job.part.reset();
  if (!error) return;
  if (is_done_anywhere) {
    session.model->replace_mesh({});
    error->add_cause("Only some ranks failed, so the mesh has been erased on all.");
  }
  throw std::move(*error);
}

Action route_mesh(const Job& job, const Request& request) {
  if (request.mode != 'c' || request.has_any("regular")) return nullptr;
  const bool is_plain =
      !request.has_any("space") && is_among(request.arguments().text_or("region", "1"), "1 all");
  return is_plain && !job.generates_whole ? generate_mesh : edit_whole;
}

Command list_ranks_command() {
  return {.words = "fem list ra[nks]",
          .summary = "Show what each rank holds, and the most memory that it has used",
          .stage = "LIRANK",
          .file = listing_file("oprank"),
          .details = "Nodes and elements include ghosts. Rows are those of the latest assembly.",
          .example = "fem list ranks"};
}

}  // namespace

std::vector<Command> all_commands() {
  std::vector<Command> all = commands::all();
  all.push_back(list_ranks_command());
  return all;
}

Action route(const Job& job, const Request& request) {
  const std::string name = request.command->name();
  const bool has_file = request.mode != '_' && request.mode != 'c';
  const std::string quoted =
      has_file ? fmt::format("\"{};{}\"", name, request.mode) : fmt::format("\"{}\"", name);
  if (is_listed(name, on_first_rank)) return nullptr;
  if (const Action action = action_in(on_any_mesh, name)) return action;
  if (request.mode == 'p') throw not_distributed(quoted);
  if (is_listed(name, starting_afresh)) return request.mode == 'w' ? nullptr : edit_whole;
  if (const Action action = name == "fem define mesh" ? route_mesh(job, request) : nullptr)
    return action;

  const bool reads = is_listed(name, reading_whole);
  if (!reads && !is_listed(name, editing_whole)) throw not_distributed(quoted);
  if (!job.part) return reads || request.mode == 'w' ? nullptr : edit_whole;
  const Action action = reads ? action_in(reading_parts, name) : action_in(editing_parts, name);
  if (action == nullptr || has_file) throw not_in_parts(quoted);
  return action;
}

}  // namespace femish::distributed
