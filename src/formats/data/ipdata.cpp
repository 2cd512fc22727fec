#include "formats/data/ipdata.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/interrupt.hpp"
#include "core/text/number_text.hpp"
#include "core/text/text.hpp"
#include "formats/cut_off.hpp"

namespace femish {
namespace {

constexpr bool is_separator(char c) { return is_blank(c) || c == ','; }

// Takes the first word off a line; empty if there is none.
std::string_view take_word(std::string_view& line) {
  const auto* start = std::find_if_not(line.begin(), line.end(), is_separator);
  const auto* end = std::find_if(start, line.end(), is_separator);
  line = {end, line.end()};
  return {start, end};
}

// Appends numbers from the line until there are `count`.
void take_numbers(std::string_view& line, std::size_t count, std::vector<double>& numbers) {
  while (numbers.size() < count) {
    const std::string_view word = take_word(line);
    if (word.empty()) return;
    const std::optional<double> number = parse_real(word);
    if (!number) {
      throw Error(fmt::format("\"{}\" is not a finite number", excerpt(word)))
          .to_fix("correct it; a table from a spreadsheet is read by: fem import data;FILE");
    }
    numbers.push_back(*number);
  }
}

std::size_t count_numbers(std::string_view line) {
  std::size_t count = 0;
  while (!line.empty() && parse_real(take_word(line))) ++count;
  return count;
}

Index whole_number(double number, std::string_view what) {
  if (number == std::trunc(number) && std::abs(number) <= std::numeric_limits<Index>::max())
    return static_cast<Index>(number);
  throw Error(fmt::format("{} is not a valid {}", number, what))
      .to_fix("write a whole number, and check that no column is missing");
}

// As in "1,5 2,5", where blanks separate the numbers.
bool has_decimal_commas(std::string_view line) {
  const std::vector<std::string_view> words = split(line);
  return words.size() > 1 && line.find('.') == std::string_view::npos &&
         std::any_of(words.begin(), words.end(),
                     [](std::string_view word) { return split(word, ",").size() == 2; });
}

class RecordReader {
 public:
  RecordReader(TextFile& file, DataPoints& data, const Warn& warn)
      : file_(file), data_(data), warn_(warn), length_(1 + 2 * data.weight_count()) {}

  void read() {
    // A number and its separator take at least two characters.
    data_.reserve(std::min<Offset>(std::ranges::count(file_.text(), '\n'),
                                   static_cast<Offset>(file_.text().size() / (2 * length_))));
    if (file_.next_line() && count_numbers(file_.line()) >= length_)
      remark("The first line is taken as the title, though it looks like a point");
    while (file_.next_line()) {
      std::string_view line = file_.line();
      const bool continues = !record_.empty();
      take_numbers(line, length_, record_);
      if (record_.size() < length_) continue;
      if (const std::size_t surplus = count_numbers(line)) judge_surplus(surplus, continues);
      add_record();
    }
    if (!record_.empty() && data_.size() == 0) throw misfit();
    if (!record_.empty()) return remark("The last point is incomplete, and is left out");
    warn_if_cut_in_number(file_, warn_);
  }

 private:
  void remark(const std::string& doubt) { warn_(doubt + "\n" + file_.place()); }

  Error misfit() const {
    return Error(fmt::format("The lines do not make up points of {} numbers each", length_))
        .because(fmt::format("Each needs a label, {} coordinates, {} values and {} weights.",
                             data_.coordinate_count, data_.value_count, data_.weight_count()))
        .to_fix("name the right kind of data; for a table with no weights: fem import data;FILE");
  }

  void judge_surplus(std::size_t surplus, bool spans_lines) {
    if (spans_lines) throw misfit();
    if (has_decimal_commas(file_.line()))
      throw Error("The line has decimal commas").to_fix("write decimal points");
    if (std::exchange(has_remarked_, true)) return;
    remark(
        fmt::format("A point has {} numbers, so {} more on this line are ignored, as are any on "
                    "later lines; check the kind of data",
                    length_, surplus));
  }

  void add_record() {
    data_.labels.push_back(whole_number(record_[0], "label"));
    const auto values = record_.begin() + 1 + data_.coordinate_count;
    const auto weights = values + data_.value_count;
    std::copy(record_.begin() + 1, values, data_.positions.emplace_back().begin());
    data_.values.insert(data_.values.end(), values, weights);
    data_.weights.insert(data_.weights.end(), weights, record_.end());
    record_.clear();
  }

  TextFile& file_;
  DataPoints& data_;
  const Warn& warn_;
  std::size_t length_;
  std::vector<double> record_;
  bool has_remarked_ = false;
};

// Fortran's Fw.d, unless that would lose digits or run to dozens of them.
std::string fixed_or_exact(double value, int width, int decimals) {
  const std::string text = fmt::format("{:{}.{}f}", value, width, decimals);
  const bool suits = std::abs(value) < 1e16 && parse_real(trimmed(text)) == value;
  return suits ? text : fmt::format("{:{}}", value, width);
}

Site site_in(const Mesh& mesh, std::span<const double> numbers, bool has_face) {
  const Index number = whole_number(numbers[0], "element number");
  if (number == 0) return {};
  Site site{find_number(mesh.elements.numbers, number)};
  if (!site.exists()) {
    throw Error(fmt::format("Element {} is not defined", number))
        .to_fix("read the mesh that the file was made for");
  }
  const Basis& basis = mesh.basis_of(site.element);
  const std::size_t first = has_face ? 2 : 1;
  const auto is_xi = [](double xi) { return xi > -1 && xi < 2; };
  if (numbers.size() < first + basis.dimension || numbers.size() > first + 3 ||
      !std::all_of(numbers.begin() + first, numbers.end(), is_xi)) {
    throw Error(fmt::format("The line should hold a number, an element, {}and {} xi from 0 to 1",
                            has_face ? "a face " : "", basis.dimension))
        .to_fix("give the option closest_face if, and only if, the file was written with it");
  }
  std::copy_n(numbers.begin() + first, basis.dimension, site.xi.begin());
  if (!has_face) return site;
  site.side = whole_number(numbers[1], "face") - 1;
  if (basis.dimension < 2 || site.side < 0 || site.side >= size_of(sides_of(basis))) {
    throw Error(fmt::format("Element {} has no local face {}", number, numbers[1]))
        .to_fix("leave out closest_face, unless the file was written with it");
  }
  return site;
}

}  // namespace

DataPoints read_ipdata(TextFile& file, DataPoints data, const Warn& warn) {
  file.drop_colour_codes();
  file.with_place([&] {
    RecordReader(file, data, warn).read();
    if (data.size() > 0) return;
    throw Error("The file holds no data points")
        .to_fix("put a title on the first line, and points after it");
  });
  return data;
}

void write_ipdata(const TextSink& sink, const DataPoints& data, int value_count,
                  double value_scale) {
  sink(" Data file\n");
  for (Index point = 0; point < data.size(); ++point) {
    check_interrupt();
    std::string line = fmt::format("{:5}", data.labels[point]);
    for (int axis = 0; axis < data.coordinate_count; ++axis)
      line += " " + fixed_or_exact(data.positions[point][axis], 10, 4);
    for (const double value : data.values_of(point).first(value_count))
      line += " " + fixed_or_exact(value * value_scale, 10, 4);
    for (const double weight : data.weights_of(point).first(data.coordinate_count + value_count))
      line += " " + fixed_or_exact(weight, 6, 2);
    sink(line + "\n");
  }
}

std::vector<NumberedSite> read_ipxi(TextFile& file, const Mesh& mesh, IpxiLayout layout,
                                    const Warn& warn) {
  std::vector<NumberedSite> sites;
  std::vector<double> numbers;
  file.drop_colour_codes();
  file.with_place([&] {
    while (file.next_line()) {
      std::string_view line = file.line();
      numbers.clear();
      take_numbers(line, line.size(), numbers);
      if (numbers.empty()) continue;
      if (numbers.size() < 2)
        throw Error("The line has no element number").to_fix("write one, or 0 for none");
      sites.push_back({whole_number(numbers[0], "number"),
                       site_in(mesh, std::span(numbers).subspan(1), layout.has_faces)});
    }
    if (sites.empty())
      throw Error("The file is empty").to_fix("write it with: fem define xi;w;NAME");
  });
  warn_if_cut_in_number(file, warn);
  return sites;
}

void write_ipxi(const TextSink& sink, const Mesh& mesh, std::span<const NumberedSite> sites,
                IpxiLayout layout) {
  const int dimension = mesh.dimension();
  const int width = layout.number_width;
  for (const auto& [number, site] : sites) {
    check_interrupt();
    std::string line =
        fmt::format("{:{}} {:{}}", number, width,
                    site.exists() ? mesh.elements.numbers[site.element] : 0, width - 1);
    if (layout.has_faces) line += fmt::format(" {:6}", site.side + 1);
    for (int i = 0; i < dimension; ++i) line += fortran_e(site.xi[i], 25, 16);
    sink(line + "\n");
  }
}

}  // namespace femish
