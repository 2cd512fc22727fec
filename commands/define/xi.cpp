#include "commands/commands.hpp"
#include "commands/data_options.hpp"
#include "core/marks.hpp"
#include "formats/data/ipdata.hpp"
#include "mesh/regions.hpp"
#include "mesh/search/patches.hpp"
#include "mesh/topology/selection.hpp"
#include "mesh/topology/topology.hpp"

namespace femish::commands {
namespace {

struct Method {
  std::string_view name;
  std::string_view options;  ///< those that go with it, of the ones that some method has
};

// The last is the default.
constexpr std::array methods = std::to_array<Method>(
    {{"closest_face",
      "faces external elements orthogonal maximum data old seed_points search_start "
      "cross_boundaries"},
     {"contact_points", "faces external elements points by boundary"},
     {"nodes", "of in elements contain"},
     {"orthogonal", "closest elements maximum data old"},
     {"closest", "elements maximum data old"},
     {"contain", "elements data old"},
     {"linear", "elements data old"}});

std::string_view method_of(const Arguments& arguments) {
  const Method& chosen =
      *std::find_if(methods.begin(), methods.end() - 1,
                    [&](const Method& method) { return arguments.has(method.name); });
  for (const Method& other : methods) {
    std::vector<std::string_view> options = split(other.options);
    options.push_back(other.name);
    for (const std::string_view option : options) {
      if (option != chosen.name && !is_among(option, chosen.options))
        refuse_options(arguments, option, chosen.name);
    }
  }
  return chosen.name;
}

std::vector<ElementSide> chosen_faces(const Mesh& mesh, const Arguments& arguments) {
  if (arguments.has("faces")) {
    refuse_options(arguments, "external elements", "faces");
    return distinct_faces(mesh, select_faces(mesh, arguments.text("faces")));
  }
  if (!arguments.has("external")) arguments.require("faces");
  const std::vector<bool> is_chosen =
      marked(elements_to_fit(mesh, arguments), mesh.elements.size());
  std::vector<ElementSide> faces = Topology(mesh).exterior_sides();
  std::erase_if(faces, [&](const ElementSide& face) { return !is_chosen[face.element]; });
  return distinct_faces(mesh, faces);
}

Search search_of(const Model& model, const Arguments& arguments, std::string_view method) {
  using enum Search::Method;
  Search search;
  if (method == "closest_face") {
    search = {arguments.has("orthogonal") ? closest_if_foot : closest,
              chosen_faces(model.mesh, arguments)};
  } else {
    std::vector<Index> elements = elements_to_fit(model.mesh, arguments);
    for (const Site& site : model.fitting->sites) {
      if (arguments.has("old") && site.exists()) elements.push_back(site.element);
    }
    search = {method == "closest"      ? closest
              : method == "orthogonal" ? orthogonal
              : method == "contain"    ? contain
                                       : linear,
              whole_elements(without_repeats(elements, model.mesh.elements.size()))};
  }
  if (arguments.has("maximum")) search.within = arguments.real("maximum");
  if (search.within <= 0)
    throw Error("The maximum distance must be positive").to_fix("raise it, or leave it out");
  if (arguments.has("data")) search.points = chosen_points(model.fitting->data, arguments, "data");
  return search;
}

void report(Session& session, std::span<const Site> sites) {
  const Index missed = unprojected_count(sites);
  session.console.print(listed("projected", size_of(sites) - missed) +
                        listed("unprojected", missed));
}

void project_points(Session& session, const Arguments& arguments, std::string_view method) {
  Fitting& fitting = *session.model->fitting;
  fitting.require_data();
  Search search = search_of(*session.model, arguments, method);
  std::vector<Site> sites = search.points ? fitting.sites : std::vector<Site>();
  sites.resize(fitting.data.size());
  project(*ChosenGeometry(*session.model, arguments), search, fitting.data.positions, sites);

  std::vector<ElementSide> faces = search.points ? fitting.faces : std::vector<ElementSide>();
  if (method == "closest_face") {
    faces.insert(faces.end(), search.parts.begin(), search.parts.end());
    faces = distinct_faces(session.model->mesh, faces);
  }
  std::erase_if(fitting.searches,
                [&](const Search& old) { return !search.points || old.points == search.points; });
  fitting.searches.push_back(std::move(search));
  fitting.faces = std::move(faces);
  fitting.sites = std::move(sites);
  report(session, fitting.sites);
}

// There is a point for each site. Those that are new lie at their sites.
void adopt_sites(Session& session, const Mesh& geometry, DataPoints data, std::vector<Site> sites,
                 std::vector<ElementSide> faces) {
  const Index kept = std::min(data.size(), size_of(sites));
  if (kept == 0) data = {DataKind::geometry, geometry.nodes.coordinate_count};
  data.resize(size_of(sites));
  const std::vector<Point> places = positions_at(geometry, sites, data.positions);
  std::copy(places.begin() + kept, places.end(), data.positions.begin() + kept);
  Fitting& fitting = *session.model->fitting;
  fitting.data = std::move(data);
  fitting.sites = std::move(sites);
  fitting.faces = std::move(faces);
  fitting.searches.clear();
  report(session, fitting.sites);
}

void create_points(Session& session, const Arguments& arguments) {
  const std::vector<ElementSide> faces = chosen_faces(session.model->mesh, arguments);
  const Index first = index_from(arguments.integer_or("points", 4), 30'000, "points") + 1;
  const bool is_solid = session.model->mesh.dimension() == 3;
  const Index second =
      index_from(arguments.integer_or("by", is_solid ? first : 1), is_solid ? 30'000 : 1, "by") + 1;
  const Offset count = std::ssize(faces) * first * second;
  session.model->ledger.require(data_demands(count));
  require_memory(200.0 * static_cast<double>(count));
  adopt_sites(
      session, *ChosenGeometry(*session.model, arguments), {},
      sites_on_faces(session.model->mesh, faces, {first, second}, arguments.has("boundary")), {});
}

void locate_nodes(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  const auto region = [&](std::string_view option, int fallback) {
    return index_from(arguments.integer_or(option, fallback), size_of(mesh.regions), option);
  };
  const std::vector<Index> nodes = nodes_of_region(mesh, region("of", 2));
  const std::vector<Index> hosts = arguments.has("elements")
                                       ? elements_to_fit(mesh, arguments)
                                       : elements_of_region(mesh, region("in", 1));
  std::vector<Point> positions;
  positions.reserve(nodes.size());
  for (const Index node : nodes) positions.push_back(mesh.position(node));
  std::vector<Site> sites(nodes.size());
  project(*ChosenGeometry(*session.model, arguments),
          {Search::Method::contain, whole_elements(hosts)}, positions, sites);
  std::map<Index, Site> by_node;
  for (std::size_t i = 0; i < nodes.size(); ++i) by_node[nodes[i]] = sites[i];
  session.model->fitting->node_sites = std::move(by_node);
  report(session, sites);
}

IpxiLayout layout_of(const Arguments& arguments) {
  if (arguments.has("nodes")) refuse_options(arguments, "closest_face reference", "nodes");
  return {arguments.has("closest_face"), arguments.has("nodes") ? 5 : 7};
}

void read_node_sites(Model& model, std::span<const NumberedSite> lines) {
  std::map<Index, Site> by_node;
  for (const auto& [number, site] : lines) {
    const Index node = find_number(model.mesh.nodes.numbers, number);
    if (node == no_index)
      throw Error(fmt::format("Node {} is not defined", number))
          .to_fix("read the mesh that the file was made for");
    by_node[node] = site;
  }
  model.fitting->node_sites = std::move(by_node);
}

void read_xi_file(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  TextFile file = TextFile::open(session.files.for_reading(arguments));
  if (arguments.mode() == 'l') session.console.print(file.text());
  const std::vector<NumberedSite> lines =
      read_ipxi(file, model.mesh, layout_of(arguments), session.warnings());
  if (arguments.has("nodes")) return read_node_sites(model, lines);

  std::vector<Site> sites;
  std::vector<ElementSide> faces;
  for (const NumberedSite& line : lines) {
    sites.push_back(line.site);
    if (line.site.side != Domain::whole) faces.push_back({line.site.element, line.site.side});
  }
  if (!faces.empty()) faces = distinct_faces(model.mesh, ascending(faces));
  model.ledger.require(data_demands(size_of(sites)));
  const Index before = model.fitting->data.size();
  adopt_sites(session, model.mesh, model.fitting->data, std::move(sites), std::move(faces));
  if (before == 0 || before == size_of(lines)) return;
  session.warn(
      fmt::format("The file has {0} lines for {1} data points, so there are now {0} points",
                  lines.size(), before));
}

void write_xi_file(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  const Fitting& fitting = *session.model->fitting;
  const IpxiLayout layout = layout_of(arguments);
  std::vector<NumberedSite> lines;
  if (arguments.has("nodes")) {
    fitting.require_node_sites();
    for (const auto& [node, site] : fitting.node_sites)
      lines.push_back({mesh.nodes.numbers[node], site});
  } else {
    fitting.require_sites();
    for (Index point = 0; point < fitting.data.size(); ++point) {
      const Site& site = fitting.sites[point];
      if (layout.has_faces && site.exists() && site.side == Domain::whole)
        throw Error("The points are not projected onto faces").to_fix("leave out closest_face");
      lines.push_back({arguments.has("reference") ? fitting.data.labels[point] : point + 1, site});
    }
  }
  write_file(session.files.for_writing(arguments),
             [&](const TextSink& sink) { write_ipxi(sink, mesh, lines, layout); });
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_elements();
  if (arguments.mode() != 'c') {
    note_that_regions_share_points(session, arguments);
    return (arguments.mode() == 'w' ? write_xi_file : read_xi_file)(session, arguments);
  }
  chosen_regions(session.model->mesh, arguments);
  if (arguments.has("new")) refuse_options(arguments, "old", "new");
  const std::string_view method = method_of(arguments);
  if (method == "nodes") return locate_nodes(session, arguments);
  if (method == "contact_points") return create_points(session, arguments);
  project_points(session, arguments, method);
}

}  // namespace

Command define_xi() {
  constexpr std::string_view needless = "no effect: every face is searched in full";
  const auto only_calculating = [](Option option) {
    option.modes = "c";
    return option;
  };
  return {
      .words = "fem define xi",
      .summary = "Project the data points onto the mesh",
      .stage = "DEXI",
      .modes = "clrw",
      .cmiss_modes = "dmp",
      .file = data_file("ipxi"),
      .options =
          {
              {"cl[osest]", Takes::nothing, "", "the nearest point of the elements", "c"},
              {"closest_[face]", Takes::nothing, "", "that of some faces; a file has the face too"},
              {"or[thogonal]", Takes::nothing, "", "only to the foot of a perpendicular", "c"},
              {"co[ntain]", Takes::nothing, "", "the first element that holds the point", "c"},
              {"l[inear]", Takes::nothing, "", "by the map of the corners: the default", "c"},
              {"no[des]", Takes::nothing, "", "locate nodes, in place of data"},
              {"contac[t_points]", Takes::nothing, "", "create points on faces", "c"},
              {"e[lements]", Takes::elements, "LIST", "where to look; the whole region by default",
               "c"},
              {"f[aces]", Takes::faces, "LIST", "which faces", "c"},
              {"ex[ternal]", Takes::nothing, "", "all the outer faces of the elements", "c"},
              {"m[aximum]", Takes::real, "D", "leave further points unprojected", "c"},
              only_calculating(points_option),
              only_calculating(deformed_option),
              {"ne[w]", Takes::nothing, "", "start afresh: the default", "c"},
              {"ol[d]", Takes::nothing, "", "also look in the elements that hold points now", "c"},
              {"p[oints]", Takes::integer, "N", "contact points along a face; 4 by default", "c"},
              {"by", Takes::integer, "M", "and across it; N by default", "c"},
              {"bo[undary]", Takes::nothing, "", "spread them from edge to edge", "c"},
              {"of", Takes::integer, "R", "the region of the nodes; 2 by default", "c"},
              {"i[n]", Takes::integer, "R", "that of their hosts; 1 by default", "c"},
              {"see[d_points]", Takes::integer, "N", needless, "c"},
              {"sea[rch_start]", Takes::integer, "N", needless, "c"},
              {"cr[oss_boundaries]", Takes::nothing, "", needless, "c"},
              regions_option,
              {"ref[erence]", Takes::nothing, "", "write labels, in place of positions", "w"},
              class_option,
          },
      .cmiss_options = "cou[pled_nodes]",
      .details =
          "Each point gets an element and xi, or none. The nearest point is the nearest of "
          "all, wherever the search starts.",
      .example = "fem define xi;c closest",
      .action = run};
}

}  // namespace femish::commands
