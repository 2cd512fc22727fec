#include "formats/data/data_export.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/interrupt.hpp"
#include "core/text/number_text.hpp"

namespace femish {
namespace {

// Fortran's E13.5, unless that would lose digits.
std::string short_or_exact(double value) {
  const std::string text = fortran_e(value, 13, 5);
  return parse_real(text.substr(text.find_first_not_of(' '))) == value ? text
                                                                       : fortran_e(value, 25, 17);
}

std::string exdata_header(const DataExport& subject, std::string_view group) {
  std::string text;
  int field_count = 0;
  int value_count = 0;
  const auto add_field = [&](std::string_view name, std::string_view type, int count,
                             bool is_vector) {
    text += fmt::format(" {}) {}, {}, rectangular cartesian, #Components={}\n", ++field_count, name,
                        type, count);
    for (int i = 0; i < count; ++i) {
      text +=
          fmt::format("   {}.  Value index={:2}, #Derivatives=0\n",
                      is_vector ? std::string(1, "xyz"[i]) : std::to_string(i + 1), ++value_count);
    }
  };
  add_field("coordinates", "coordinate", subject.data.coordinate_count, true);
  if (!subject.errors.empty()) add_field("error", "field", subject.data.coordinate_count, true);
  if (!subject.columns.empty())
    add_field(subject.values_name, "field", size_of(subject.columns), false);
  return fmt::format(" Group name: {}\n #Fields={}\n{}", group, field_count, text);
}

}  // namespace

void write_exdata(const TextSink& sink, const DataExport& subject, std::string_view group) {
  const DataPoints& data = subject.data;
  sink(exdata_header(subject, group));
  for (std::size_t i = 0; i < subject.points.size(); ++i) {
    check_interrupt();
    const Index point = subject.points[i];
    sink(fmt::format(" Node: {:9}\n", subject.numbers[i]));
    write_columns(sink, " ", data.coordinate_count, 3,
                  [&](Offset axis) { return short_or_exact(data.positions[point][axis]); });
    if (!subject.errors.empty()) {
      write_columns(sink, " ", data.coordinate_count, 3,
                    [&](Offset axis) { return fortran_e(subject.errors[point][axis], 25, 15); });
    }
    if (subject.columns.empty()) continue;
    write_columns(sink, " ", size_of(subject.columns), 3, [&](Offset column) {
      return short_or_exact(data.values_of(point)[subject.columns[column]]);
    });
  }
}

void write_data_vtk(const TextSink& sink, const DataExport& subject, const Mesh& mesh,
                    std::span<const Site> sites) {
  const DataPoints& data = subject.data;
  const std::vector<Index>& points = subject.points;
  const auto array = [&](std::string_view type, std::string_view name, int width,
                         const auto& entry) {
    sink(fmt::format("<DataArray type=\"{}\" Name=\"{}\"{} format=\"ascii\">\n", type, name,
                     width > 1 ? fmt::format(" NumberOfComponents=\"{}\"", width) : ""));
    for (Index i = 0; i < size_of(points); ++i) sink(fmt::format("{}\n", entry(i)));
    sink("</DataArray>\n");
    check_interrupt();
  };
  sink(fmt::format(
      "<?xml version=\"1.0\"?>\n"
      "<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">\n"
      "<UnstructuredGrid>\n<Piece NumberOfPoints=\"{0}\" NumberOfCells=\"{0}\">\n<Points>\n",
      points.size()));
  array("Float64", "position", 3,
        [&](Index i) { return fmt::join(data.positions[points[i]], " "); });
  sink("</Points>\n<PointData>\n");
  array("Int64", "number", 1, [&](Index i) { return subject.numbers[i]; });
  array("Float64", "weight", 1, [&](Index i) { return data.weights_of(points[i]).back(); });
  for (const int column : subject.columns) {
    array("Float64",
          subject.values_name + (data.value_count > 1 ? fmt::format("_{}", column + 1) : ""), 1,
          [&](Index i) { return data.values_of(points[i])[column]; });
  }
  if (!subject.errors.empty()) {
    const auto error = [&](Index i) -> const Point& { return subject.errors[points[i]]; };
    array("Float64", "error", 3, [&](Index i) { return fmt::join(error(i), " "); });
    array("Float64", "distance", 1, [&](Index i) { return std::sqrt(dot(error(i), error(i))); });
    array("Int32", "element_number", 1, [&](Index i) {
      return sites[points[i]].exists() ? mesh.elements.numbers[sites[points[i]].element] : 0;
    });
  }
  sink("</PointData>\n<Cells>\n");
  array("Int64", "connectivity", 1, [](Index i) { return i; });
  array("Int64", "offsets", 1, [](Index i) { return i + 1; });
  array("UInt8", "types", 1, [](Index /*i*/) { return 1; });  // a vertex
  sink("</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}

}  // namespace femish
