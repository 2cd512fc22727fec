#pragma once

#include "formats/pictures/mesh_scene.hpp"
#include "formats/pictures/scene_picture.hpp"
#include "shell/session.hpp"

namespace femish::commands {

// Steps that the commands which draw share.

/// These options follow a command's own.
std::vector<Option> with_page_options(std::vector<Option> options);
std::vector<Option> with_scene_options(std::vector<Option> options);

/// The format goes by the file's extension, and is PNG if there is none.
Page chosen_page(const Arguments& arguments, const std::string& usual_title);

void write_picture(Session& session, const Arguments& arguments, const Page& page,
                   const std::function<void(const TextSink&)>& draw);

View chosen_view(const Arguments& arguments);

/// Those of the `elements` option, or else of the regions, that are near any window; each once.
std::vector<Index> drawn_elements(const Mesh& mesh, const Arguments& arguments,
                                  const std::vector<int>& regions);

void crop_to_window(const Mesh& mesh, const Arguments& arguments, Scene& scene);

/// How many flat pieces make curves look smooth. An SVG spells each one out, so it gets fewer.
inline Index triangles_for(const Page& page) {
  return page.format == Page::Format::svg ? 8'000 : 120'000;
}

}  // namespace femish::commands
