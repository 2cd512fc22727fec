#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "formats/ex/ex.hpp"
#include "formats/gmsh/gmsh.hpp"

namespace femish::commands {
namespace {

constexpr std::array<std::string_view, 8> extensions{"exnode", "exelem", "exfile", "exf",
                                                     "msh",    "ex2",    "ex3",    "exformat"};

std::string find_mesh_file(Session& session, const Arguments& arguments) {
  const auto path_as = [&](std::string_view extension) {
    return session.files.for_reading(arguments, {}, extension);
  };
  for (const std::string_view extension : extensions) {
    if (lower_case(arguments.file_name()).ends_with(fmt::format(".{}", extension)))
      return path_as(extension);
  }
  for (const std::string_view extension : extensions) {
    if (std::string path = path_as(extension); is_file(path)) return path;
  }
  if (lower_case(arguments.file_name()).ends_with(".geo")) {
    throw Error("A .geo file describes a shape for Gmsh, and is not yet a mesh")
        .to_fix("make its .msh with: gmsh -3 -order 2 NAME.geo, or -2 for a plane");
  }
  const std::string path = path_as("msh");
  throw Error(fmt::format("No mesh file is called {}", path.substr(0, path.rfind('.'))))
      .because(
          "The extension must be .exnode, .exelem, .exfile, .exf, .msh, .ex2, .ex3 or .exformat")
      .to_fix("check the name, and the folder chosen by `set directory`");
}

Mesh read_mesh(const std::string& path, const Warn& warn) {
  const std::string stem = path.substr(0, path.rfind('.'));
  const std::string extension = lower_case(path.substr(stem.size()));
  if (extension == ".msh") return read_gmsh(path, warn);
  const bool is_in_capitals = !path.ends_with(extension);
  const std::string node_path = stem + (is_in_capitals ? ".EXNODE" : ".exnode");
  const std::string element_path = stem + (is_in_capitals ? ".EXELEM" : ".exelem");
  const bool is_pair = path == element_path || (path == node_path && is_file(element_path));
  std::vector<TextFile> files;
  files.push_back(TextFile::open(is_pair ? node_path : path));
  if (is_pair) files.push_back(TextFile::open(element_path));
  Mesh mesh = read_ex(files, warn);
  if (mesh.elements.size() == 0) {
    warn(
        path == node_path && !is_pair
            ? fmt::format("There is no {}, so the mesh has only nodes", element_path)
            : fmt::format("{} holds no elements, so the mesh has only nodes", files.back().name()));
  }
  return mesh;
}

void run(Session& session, const Arguments& arguments) {
  Mesh draft = read_mesh(find_mesh_file(session, arguments), session.warnings());
  const std::string doubt = inversion_warning(draft);
  session.model->replace_mesh(std::move(draft));
  if (!doubt.empty()) session.warn(doubt);
}

}  // namespace

Command import_mesh() {
  return {.words = "fem import me[sh]",
          .summary = "Replace the mesh with one from EX files or from Gmsh",
          .stage = "IMMESH",
          .file = data_file("msh"),
          .details =
              "The extension gives the format: .exnode with its .exelem (name either), .exfile, "
              ".exf, .msh, .ex2, .ex3 or .exformat. A name without one tries them in that order. "
              "Fibres, fields, scale factors and groups come too.",
          .example = "fem import mesh;heart.exfile",
          .action = run};
}

}  // namespace femish::commands
