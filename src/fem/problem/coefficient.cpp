#include "fem/problem/coefficient.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text/text.hpp"

namespace femish {
namespace {

// A Hermite basis interpolates with its derivatives at 0.
double interpolated(const Coefficient::ByNode& table, ElementMap& map, int point) {
  const std::span<const Index> nodes = map.mesh().elements.nodes_for(table.basis, map.element());
  const std::span<const double> shapes = map.shapes(table.basis).values(point);
  double sum = 0;
  if (shapes.size() == nodes.size()) {
    for (std::size_t i = 0; i < nodes.size(); ++i) sum += shapes[i] * table.values[nodes[i]];
    return sum;
  }
  const double* shape = shapes.data();
  for (const BasisParameter& parameter : parameters_of(map.mesh().bases[table.basis])) {
    if (parameter.derivative == 0) sum += *shape * table.values[nodes[parameter.node]];
    ++shape;
  }
  return sum;
}

double at_nearest(const Coefficient::ByGaussPoint& table, const ElementMap& map, int point) {
  const Quadrature rule = gauss_rule(map.mesh().basis_of(map.element()));
  const auto nearest = std::ranges::min_element(rule, {}, [&](const QuadraturePoint& candidate) {
    const Point offset = candidate.xi - map.xi(point);
    return dot(offset, offset);
  });
  const std::span<const double> values = table.values[map.element()];
  return nearest - rule.begin() < std::ssize(values) ? values[nearest - rule.begin()] : 0;
}

std::vector<double> fields_for(const Expression& formula, ElementMap& map, int point) {
  std::vector<double> fields(formula.further_in_use().back() + 1);
  for (const int field : formula.further_in_use()) {
    const std::optional<std::vector<double>> values = map.values({Variable::Kind::field, field});
    if (!values) {
      throw Error(fmt::format("The material names field_{}, which element {} does not define",
                              field + 1, map.mesh().elements.numbers[map.element()]))
          .to_fix("fem update field from solution, or: fem define elements;r;NAME field");
    }
    fields[field] = (*values)[point];
  }
  return fields;
}

std::span<double> numbers_of(Coefficient::Table& table) {
  if (auto* by_element = std::get_if<Coefficient::ByElement>(&table)) return by_element->values;
  if (auto* by_node = std::get_if<Coefficient::ByNode>(&table)) return by_node->values;
  return std::get<Coefficient::ByGaussPoint>(table).values.items;
}

}  // namespace

Coefficient::Coefficient(Table table)
    : pieces_(1), table_(std::make_shared<const Table>(std::move(table))) {}

Coefficient Coefficient::unset(double constant) {
  Coefficient coefficient(constant);
  coefficient.is_unset_ = true;
  return coefficient;
}

void Coefficient::make_room(Index element_count) {
  if (pieces_.size() == pieces_.capacity()) pieces_.reserve(2 * pieces_.size());
  if (piece_of_.use_count() == 1) return;
  piece_of_ = std::make_shared<std::vector<Index>>(piece_of_ ? *piece_of_
                                                             : std::vector<Index>(element_count));
}

void Coefficient::set(Expression value, std::span<const Index> elements) noexcept {
  for (const Index element : elements) (*piece_of_)[element] = size_of(pieces_);
  pieces_.push_back(std::move(value));
}

std::vector<std::pair<const Expression*, std::vector<Index>>> Coefficient::formulas_in(
    std::span<const Index> elements) const {
  std::vector<std::pair<const Expression*, std::vector<Index>>> formulas;
  formulas.reserve(pieces_.size());
  for (const Expression& piece : pieces_) formulas.emplace_back(&piece, 0);
  for (const Index element : elements) formulas[piece_in(element)].second.push_back(element);
  std::erase_if(formulas, [](const auto& formula) { return formula.second.empty(); });
  return formulas;
}

double Coefficient::from_mesh(ElementMap& map, int point, const Point& x, double time) const {
  const Index piece = piece_in(map.element());
  if (piece > 0 || !table_) return pieces_[piece](x, time, fields_for(pieces_[piece], map, point));
  if (const auto* table = std::get_if<ByNode>(table_.get()))
    return interpolated(*table, map, point);
  if (const auto* table = std::get_if<ByElement>(table_.get())) return table->values[map.element()];
  return at_nearest(std::get<ByGaussPoint>(*table_), map, point);
}

std::optional<double> Coefficient::constant() const {
  if (piece_of_ || table_ || !pieces_[0].is_constant()) return std::nullopt;
  return pieces_[0]({});
}

std::optional<double> Coefficient::constant_in(Index element) const {
  const Index piece = piece_in(element);
  if (piece == 0 && table_) {
    const auto* table = std::get_if<ByElement>(table_.get());
    return table != nullptr ? std::optional(table->values[element]) : std::nullopt;
  }
  return pieces_[piece].is_constant() ? std::optional(pieces_[piece]({})) : std::nullopt;
}

bool Coefficient::varies_in_time() const {
  return std::ranges::any_of(pieces_, &Expression::varies_in_time);
}

bool Coefficient::uses_fields() const {
  return std::ranges::any_of(
      pieces_, [](const Expression& piece) { return !piece.further_in_use().empty(); });
}

bool Coefficient::has_the_numbers_of(const Coefficient& other) const {
  if (constant()) return constant() == other.constant();
  if (table() == nullptr || other.table() == nullptr || table_->index() != other.table_->index())
    return false;
  Table first = *table_;
  Table second = *other.table_;
  return std::ranges::equal(numbers_of(first), numbers_of(second));
}

std::string Coefficient::description() const {
  std::string text = table_ ? std::array{"by element", "by node", "by Gauss point"}[table_->index()]
                            : pieces_[0].text();
  if (!piece_of_) return text;
  for (const auto& [formula, elements] : formulas_in(first_indices(size_of(*piece_of_)))) {
    if (formula != pieces_.data())
      text += fmt::format("; or {} in {}", formula->text(), counted(elements.size(), "element"));
  }
  return text;
}

Coefficient Coefficient::scaled(double factor) const {
  Coefficient result = *this;
  for (Expression& piece : result.pieces_) piece = piece.scaled(factor);
  if (!table_) return result;
  Table table = *table_;
  for (double& value : numbers_of(table)) value *= factor;
  result.table_ = std::make_shared<const Table>(std::move(table));
  return result;
}

void Coefficient::follow_nodes(const NewOfOld& new_of_old, Index node_count) {
  const auto* table = std::get_if<ByNode>(table_.get());
  if (table == nullptr) return;
  ByNode moved{table->basis, std::vector<double>(node_count)};
  for (std::size_t node = 0; node < new_of_old.size(); ++node) {
    if (new_of_old[node] != no_index) moved.values[new_of_old[node]] = table->values[node];
  }
  table_ = std::make_shared<const Table>(std::move(moved));
}

}  // namespace femish
