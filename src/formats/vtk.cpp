#include "formats/vtk.hpp"

#include <fmt/format.h>

#include <iterator>

#include "formats/vtk_drawing.hpp"

namespace femish {
namespace {

class VtuWriter {
 public:
  VtuWriter(const TextSink& sink, const VtkSubject& subject, const VtkAuthors& authors)
      : sink_(sink), subject_(subject), authors_(authors), drawing_(draw(subject)) {}

  void write() {
    const VtkAuthors::Tally points = authors_.tally(drawing_.point_count());
    put("<?xml version=\"1.0\"?>\n"
        "<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">\n"
        "<UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n",
        points.total, authors_.tally(drawing_.cells.size()).total);
    write_points();
    write_cells(points.before);
    put("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  }

 private:
  template <class... Values>
  void put(fmt::format_string<Values...> format, Values&&... values) {
    sink_(fmt::format(format, std::forward<Values>(values)...));
  }

  template <class Entry>
  void data_array(std::string_view type, std::string_view name, int components, Index count,
                  Entry entry) {
    put("<DataArray type=\"{}\" Name=\"{}\"{} format=\"ascii\">\n", type, name,
        components > 1 ? fmt::format(" NumberOfComponents=\"{}\"", components) : "");
    authors_.write_in_turn(sink_, [&](const TextSink& sink) {
      fmt::memory_buffer line;
      for (Index i = 0; i < count; ++i) {
        line.clear();
        fmt::format_to(std::back_inserter(line), "{}\n", entry(i));
        sink({line.data(), line.size()});
      }
    });
    put("</DataArray>\n");
  }

  void write_points() {
    std::size_t column = 0;
    const auto write_quantity = [&](const VtkDrawing::Quantity& quantity) {
      data_array("Float64", quantity.name, quantity.width, drawing_.point_count(),
                 [&](Index point) {
                   return fmt::join(drawing_.row(point).subspan(column, quantity.width), " ");
                 });
      column += quantity.width;
    };
    put("<Points>\n");
    write_quantity(drawing_.quantities.front());
    put("</Points>\n<PointData{}>\n",
        subject_.fields.empty()
            ? ""
            : fmt::format(" {}=\"{}\"", drawing_.quantities[1].width == 1 ? "Scalars" : "Vectors",
                          subject_.fields[0].name));
    for (const VtkDrawing::Quantity& quantity : std::span(drawing_.quantities).subspan(1))
      write_quantity(quantity);
    data_array("Int32", "node_number", 1, drawing_.point_count(), [&](Index point) {
      return point < size_of(subject_.nodes) ? subject_.mesh.nodes.numbers[subject_.nodes[point]]
                                             : 0;
    });
    put("</PointData>\n");
  }

  void write_cells(Offset first_point) {
    const IndexLists& cells = drawing_.cells;
    put("<Cells>\n");
    std::vector<Offset> points;
    data_array("Int64", "connectivity", 1, cells.size(), [&](Index cell) {
      points.clear();
      for (const Index point : cells[cell]) points.push_back(first_point + point);
      return fmt::join(points, " ");
    });
    const Offset first_corner = authors_.tally(cells.starts.back()).before;
    data_array("Int64", "offsets", 1, cells.size(),
               [&](Index cell) { return first_corner + cells.starts[cell + 1]; });
    data_array("UInt8", "types", 1, cells.size(),
               [&](Index cell) { return drawing_.cell_types[cell]; });
    put("</Cells>\n<CellData>\n");
    data_array("Int32", "element_number", 1, cells.size(),
               [&](Index cell) { return subject_.mesh.elements.numbers[subject_.elements[cell]]; });
    put("</CellData>\n");
  }

  const TextSink& sink_;
  const VtkSubject& subject_;
  const VtkAuthors& authors_;
  VtkDrawing drawing_;
};

std::string as_attribute(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    const bool is_markup = std::string_view("<>&\"\n\t").find(letter) != std::string_view::npos;
    escaped += is_markup ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return escaped;
}

}  // namespace

void write_vtk(const TextSink& sink, const VtkSubject& subject, const VtkAuthors& authors) {
  VtuWriter(sink, subject, authors).write();
}

void write_vtk_series(const TextSink& sink, std::span<const VtkSeriesEntry> entries) {
  sink("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n");
  for (const VtkSeriesEntry& entry : entries)
    sink(fmt::format("<DataSet timestep=\"{:.15g}\" file=\"{}\"/>\n", entry.time,
                     as_attribute(entry.file_name)));
  sink("</Collection>\n</VTKFile>\n");
}

bool plays_file(std::string_view line, std::string_view file_name) {
  return line.ends_with(fmt::format(" file=\"{}\"/>", as_attribute(file_name)));
}

}  // namespace femish
