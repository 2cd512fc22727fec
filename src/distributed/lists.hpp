#pragma once

#include "distributed/part.hpp"
#include "distributed/request.hpp"

namespace femish::distributed {

// What a LIST comes to in one rank's part, ghosts included: ascending, and perhaps nothing. It is
// an error if a member is on no rank, or if it comes to nothing on all of them.

std::vector<Index> nodes_here(const Part& part, const Mesh& mesh, const std::string& list);
std::vector<Index> elements_here(const Part& part, const Mesh& mesh, const std::string& list);
std::vector<ElementSide> faces_here(const Part& part, const Mesh& mesh, const std::string& list);

/// The sides that this rank has a use for: those of its own elements, and those at its own nodes.
/// Any other may look exterior only because the part ends there.
std::vector<ElementSide> trusted_faces(const Part& part, const Mesh& mesh,
                                       std::vector<ElementSide> faces);

/// Makes a request fit for a serial action on one part. While this lives, each of its lists is a
/// group of the mesh, which holds the members that are here.
class LocalLists {
 public:
  LocalLists(const Part& part, Mesh& mesh, Request whole);
  ~LocalLists();
  LocalLists(const LocalLists&) = delete;
  LocalLists& operator=(const LocalLists&) = delete;

  /// Whether the option was given, and has no member here.
  bool is_empty(std::string_view option) const;

  Request request;

 private:
  Mesh& mesh_;
  std::vector<std::string> group_names_;
  std::vector<std::string> empty_options_;
};

}  // namespace femish::distributed
