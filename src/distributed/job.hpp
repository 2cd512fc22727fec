#pragma once

#include "distributed/request.hpp"
#include "distributed/rows.hpp"

namespace femish::distributed {

/// What a rank keeps besides its session. Every rank has a model. A generated mesh is held in
/// parts; any other is held whole by each rank, and only the matrix is shared out.
struct Job {
  Team team;
  bool generates_whole = false;
  std::optional<Part> part;  ///< if the model's mesh is only this rank's part

  /// From `fem assemble`, until a solve or a change.
  struct Assembly {
    const Analysis* analysis;
    std::optional<Part> partition;  ///< of a whole mesh
    std::unique_ptr<Rows> rows;
  };
  std::optional<Assembly> assembly;
  Index row_count = 0;  ///< this rank's, in the latest assembly
};

/// Every rank calls it, inside Team::together.
using Action = void (*)(Job&, Session&, const Request&);

/// Runs the command's ordinary action on this rank's model. Only the first rank is heard.
void run_serial(const Job& job, Session& session, const Request& request);

/// The same with no rank heard.
void run_silently(Session& session, const Request& request);

Error not_distributed(std::string_view what);

/// The same, for what needs the whole mesh.
Error not_in_parts(std::string_view what);

void require_distributed_equation(std::string_view name);

// On any mesh.
void generate_mesh(Job& job, Session& session, const Request& request);
void assemble(Job& job, Session& session, const Request& request);
void solve(Job& job, Session& session, const Request& request);
void list_ranks(Job& job, Session& session, const Request& request);

// On a mesh in parts.
void define_equations(Job& job, Session& session, const Request& request);
void define_materials(Job& job, Session& session, const Request& request);
void define_initial(Job& job, Session& session, const Request& request);
void amend_everywhere(Job& job, Session& session, const Request& request);
void change_nodes(Job& job, Session& session, const Request& request);
void group_nodes(Job& job, Session& session, const Request& request);
void group_elements(Job& job, Session& session, const Request& request);
void group_faces(Job& job, Session& session, const Request& request);
void list_mesh(Job& job, Session& session, const Request& request);
void list_solution(Job& job, Session& session, const Request& request);
void export_vtk(Job& job, Session& session, const Request& request);
void evaluate_solution(Job& job, Session& session, const Request& request);
void evaluate_integral(Job& job, Session& session, const Request& request);
void evaluate_error(Job& job, Session& session, const Request& request);
void evaluate_reactions(Job& job, Session& session, const Request& request);

}  // namespace femish::distributed
