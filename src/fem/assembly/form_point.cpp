#include "fem/assembly/form_point.hpp"

#include <fmt/core.h>

#include "core/error.hpp"

namespace femish {

void FormPoint::enter(ElementMap& map, Index basis) {
  map_ = &map;
  shapes_ = &map.shapes(basis);
  axes_.clear();
}

void FormPoint::move_to(int point) {
  point_ = point;
  mapped_ = map_->at(point);
  gradients_.assign(shapes().size(), {});
  for (int direction = 0; direction < mesh().basis_of(element()).dimension; ++direction) {
    const std::span<const double> slopes = shapes_->derivatives(point, direction);
    for (std::size_t i = 0; i < slopes.size(); ++i)
      gradients_[i] = gradients_[i] + slopes[i] * mapped_.xi_gradients[direction];
  }
}

const Axes& FormPoint::axes() {
  static constexpr Axes cartesian{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  if (!has_element_axes_) return cartesian;
  if (axes_.empty()) axes_ = material_axes(*map_);
  return axes_[point_];
}

double FormPoint::positive(const Material& material, const Property& property,
                           int component) const {
  const double value = (*this)(material[property], component);
  if (value > 0) return value;
  const std::string name = property.name();
  throw Error(material[property].empty()
                  ? fmt::format("The material has no {} yet", name)
                  : fmt::format("The {} is {:g} in element {}, and must be positive", name, value,
                                mesh().elements.numbers[element()]))
      .to_fix(fmt::format("fem define material;c {} VALUE", name));
}

void Integration::enter(Index element, int side) {
  const Index basis = problem_.basis_in(mesh_, element);
  auto known = maps_.find({basis, side});
  if (known == maps_.end()) {
    const Basis& own = mesh_.bases[basis];
    const Quadrature rule =
        side == whole_element ? rule_(own) : side_rule(own, sides_of(own)[side]);
    known = maps_
                .try_emplace({basis, side}, mesh_,
                             [rule](const Basis&) -> const Quadrature& { return rule; })
                .first;
  }
  known->second.move_to(element);
  point_.enter(known->second, basis);
}

}  // namespace femish
