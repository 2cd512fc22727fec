#include "formats/vtk.hpp"

#include <fmt/format.h>

#include <iterator>

namespace femish {
namespace {

// The cells that draw one element: VTK's type, and for each cell our local nodes in VTK's order.
struct Cells {
  int type;
  std::vector<std::vector<int>> nodes;
};

Cells linear_cells(const Basis& basis) {
  const std::vector<LocalPlace> places = local_places(basis);
  const int row = basis.steps[0] + 1;
  const int layer = row * (basis.steps[1] + 1);
  Cells cells{std::array{3, 9, 12}[basis.dimension - 1]};
  for (int node = 0; node < size_of(places); ++node) {
    bool starts_cell = true;
    for (int i = 0; i < basis.dimension; ++i) starts_cell &= places[node][i] < basis.steps[i];
    if (!starts_cell) continue;
    std::vector<int> corners{node, node + 1, node + row + 1, node + row};  // anticlockwise
    for (int i = 0; i < 4; ++i) corners.push_back(corners[i] + layer);
    corners.resize(std::size_t{1} << basis.dimension);
    cells.nodes.push_back(corners);
  }
  return cells;
}

// VTK lists corners, then the middles of edges, then of faces, then the centre.
Cells cells_of(const Basis& basis) {
  if (basis.simplex_dimension == 2) {
    return basis.steps[0] == 1 ? Cells{5, {{0, 1, 2}}} : Cells{22, {{0, 2, 5, 1, 4, 3}}};
  }
  if (!basis.interpolates_like(Basis::tensor_product(basis.dimension, 2)))
    return linear_cells(basis);
  if (basis.dimension == 1) return {21, {{0, 2, 1}}};
  if (basis.dimension == 2) return {28, {{0, 2, 8, 6, 1, 5, 7, 3, 4}}};
  return {29, {{0,  2,  8, 6,  18, 20, 26, 24, 1,  5,  7, 3,  19, 23,
                25, 21, 9, 11, 17, 15, 12, 14, 10, 16, 4, 22, 13}}};
}

class VtuWriter {
 public:
  VtuWriter(const TextSink& sink, const Mesh& mesh) : sink_(sink), mesh_(mesh) {
    for (const Basis& basis : mesh.bases) cells_.push_back(cells_of(basis));
  }

  void write(std::span<const NodalField> fields) {
    Offset cell_count = 0;
    for_each_cell([&](Index, int, const auto&) { ++cell_count; });
    put("<?xml version=\"1.0\"?>\n"
        "<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">\n"
        "<UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n",
        mesh_.nodes.size(), cell_count);
    write_points(fields);
    write_cells();
    put("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  }

 private:
  template <class... Values>
  void put(fmt::format_string<Values...> format, Values&&... values) {
    text_.clear();
    fmt::format_to(std::back_inserter(text_), format, std::forward<Values>(values)...);
    sink_({text_.data(), text_.size()});
  }

  template <class Body>
  void data_array(std::string_view type, std::string_view name, int components, Body body) {
    put("<DataArray type=\"{}\" Name=\"{}\"{} format=\"ascii\">\n", type, name,
        components > 1 ? fmt::format(" NumberOfComponents=\"{}\"", components) : "");
    body();
    put("</DataArray>\n");
  }

  template <class Visit>
  void for_each_cell(Visit visit) const {
    for (Index element = 0; element < mesh_.elements.size(); ++element) {
      const Cells& cells = cells_[mesh_.elements.bases[element]];
      for (const std::vector<int>& nodes : cells.nodes) visit(element, cells.type, nodes);
    }
  }

  void write_points(std::span<const NodalField> fields) {
    put("<Points>\n");
    data_array("Float64", "Points", 3, [&] {
      for (Index node = 0; node < mesh_.nodes.size(); ++node) {
        put("{}\n", fmt::join(mesh_.position(node), " "));
      }
    });
    put("</Points>\n<PointData{}>\n",
        fields.empty() ? "" : fmt::format(" Scalars=\"{}\"", fields.front().name));
    for (const NodalField& field : fields) {
      data_array("Float64", field.name, 1, [&] {
        for (const double value : field.values) put("{}\n", value);
      });
    }
    data_array("Int32", "node_number", 1, [&] {
      for (const Index number : mesh_.nodes.numbers) put("{}\n", number);
    });
    put("</PointData>\n");
  }

  void write_cells() {
    put("<Cells>\n");
    data_array("Int64", "connectivity", 1, [&] {
      std::vector<Index> points;
      for_each_cell([&](Index element, int, const std::vector<int>& nodes) {
        points.clear();
        for (const int local : nodes) points.push_back(mesh_.elements.nodes[element][local]);
        put("{}\n", fmt::join(points, " "));
      });
    });
    data_array("Int64", "offsets", 1, [&] {
      std::size_t end = 0;
      for_each_cell([&](Index, int, const auto& nodes) { put("{}\n", end += nodes.size()); });
    });
    data_array("UInt8", "types", 1,
               [&] { for_each_cell([&](Index, int type, const auto&) { put("{}\n", type); }); });
    put("</Cells>\n<CellData>\n");
    data_array("Int32", "element_number", 1, [&] {
      for_each_cell(
          [&](Index element, int, const auto&) { put("{}\n", mesh_.elements.numbers[element]); });
    });
    put("</CellData>\n");
  }

  const TextSink& sink_;
  const Mesh& mesh_;
  std::vector<Cells> cells_;
  fmt::memory_buffer text_;
};

}  // namespace

void write_vtk(const TextSink& sink, const Mesh& mesh, std::span<const NodalField> fields) {
  VtuWriter(sink, mesh).write(fields);
}

}  // namespace femish
