#include "commands/draw/picture_options.hpp"

#include "commands/mesh_options.hpp"
#include "formats/pictures/window.hpp"
#include "mesh/topology/selection.hpp"

namespace femish::commands {
namespace {

constexpr int narrowest = 200;
constexpr int widest = 3200;

std::string extension_of(const Arguments& arguments) {
  const std::string& name = arguments.file_name();
  const std::size_t dot = name.rfind('.');
  return dot == std::string::npos ? "" : name.substr(dot + 1);
}

std::optional<Point> direction(const Arguments& arguments, std::string_view option) {
  if (!arguments.has(option)) return std::nullopt;
  const std::vector<double> parts = arguments.reals(option);
  if (parts.size() == 3) return Point{parts[0], parts[1], parts[2]};
  throw Error(fmt::format("{} takes three numbers, not {}", option, parts.size()))
      .to_fix(fmt::format("write a direction, such as: {} 1,-2,1", option));
}

Error empty_window() {
  return Error("None of the mesh is in the window").to_fix("give it in the mesh's own units");
}

std::optional<Window> chosen_window(const Mesh& mesh, const Arguments& arguments) {
  if (!arguments.has("window")) return std::nullopt;
  if (mesh.dimension() == 3)
    throw Error("A window would leave a solid hollow").to_fix("cut it with: elements LIST");
  const std::vector<double> ends = arguments.reals("window");
  if (ends.size() == 4 && ends[0] < ends[1] && ends[2] < ends[3])
    return Window{{{ends[0], ends[1]}, {ends[2], ends[3]}}};
  throw Error(fmt::format("\"{}\" is not a window", excerpt(arguments.text("window"))))
      .to_fix("give the least and greatest x, and then y, as in: window 0,4,0,3");
}

}  // namespace

std::vector<Option> with_page_options(std::vector<Option> options) {
  options.push_back({"ti[tle]", Takes::word, "\"TEXT\"", "the heading"});
  options.push_back({"w[idth]", Takes::integer, "PIXELS", "800 by default; the height follows"});
  return options;
}

std::vector<Option> with_scene_options(std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"e[lements]", Takes::elements, "LIST", "draws only these, which cuts the rest away"},
       {"win[dow]", Takes::reals, "X0,X1,Y0,Y1",
        "zooms in on this part of the undeformed mesh; not for solids"},
       {"vi[ew]", Takes::reals, "X,Y,Z", "the direction from the model towards the eye"},
       {"up", Takes::reals, "X,Y,Z", "the direction that points up the page; z by default"}});
  return with_page_options(std::move(options));
}

Page chosen_page(const Arguments& arguments, const std::string& usual_title) {
  const std::string extension = lower_case(extension_of(arguments));
  if (is_among(extension, "bmp eps gif jpeg jpg pdf ps tif tiff webp")) {
    throw Error(fmt::format("Cannot draw a .{} file", extension))
        .to_fix("end the name with .png or .svg");
  }
  Page page{extension == "svg" ? Page::Format::svg : Page::Format::png,
            arguments.integer_or("width", Page().pixels_across),
            arguments.text_or("title", usual_title)};
  if (page.pixels_across < narrowest || page.pixels_across > widest) {
    throw Error(fmt::format("A picture cannot be {} pixels wide", page.pixels_across))
        .to_fix(fmt::format("choose from {} to {}", narrowest, widest));
  }
  return page;
}

// A picture's name does not become the default for the script's other files.
void write_picture(Session& session, const Arguments& arguments, const Page& page,
                   const std::function<void(const TextSink&)>& draw) {
  const std::string typed = extension_of(arguments);
  const std::string_view usual = page.format == Page::Format::svg ? "svg" : "png";
  FileNames names = session.files;
  write_file(names.for_writing(arguments, same_ignoring_case(typed, usual) ? typed : usual), draw);
}

View chosen_view(const Arguments& arguments) {
  return {direction(arguments, "view"), direction(arguments, "up")};
}

std::vector<Index> drawn_elements(const Mesh& mesh, const Arguments& arguments,
                                  const std::vector<int>& regions) {
  const std::string list = arguments.text_or("elements", "");
  std::vector<Index> elements = arguments.has("elements")
                                    ? ascending(not_empty(select_elements(mesh, list), list))
                                    : elements_of_regions(mesh, regions);
  if (elements.empty())
    throw Error("The region has no elements").to_fix("choose another, or add: region all");
  if (const std::optional<Window> window = chosen_window(mesh, arguments))
    elements = elements_near(*window, mesh, elements);
  if (elements.empty()) throw empty_window();
  return elements;
}

void crop_to_window(const Mesh& mesh, const Arguments& arguments, Scene& scene) {
  if (const std::optional<Window> window = chosen_window(mesh, arguments)) crop(scene, *window);
  if (arguments.has("window") && scene.points.empty()) throw empty_window();
}

}  // namespace femish::commands
