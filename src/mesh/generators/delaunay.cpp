#include "mesh/generators/delaunay.hpp"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Delaunay_mesh_face_base_2.h>
#include <CGAL/Delaunay_mesher_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/array.hpp"
#include "core/interrupt.hpp"

namespace femish {
namespace {

constexpr double degree = std::numbers::pi / 180;
constexpr double bytes_per_triangle = 500;

// Refinement is proved to end for angles up to 20.7 degrees, and does in practice up to this one.
constexpr double attainable_angle = 30;

struct Place {
  Index among_points = no_index;
};

struct Limit {
  double area = std::numeric_limits<double>::infinity();
};

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Cdt = CGAL::Constrained_Delaunay_triangulation_2<
    Kernel,
    CGAL::Triangulation_data_structure_2<
        CGAL::Triangulation_vertex_base_with_info_2<Place, Kernel>,
        CGAL::Triangulation_face_base_with_info_2<Limit, Kernel,
                                                  CGAL::Delaunay_mesh_face_base_2<Kernel>>>,
    CGAL::Exact_predicates_tag>;
using Face = Cdt::Face_handle;

const Cdt::Point& corner(Face face, int i) { return face->vertex(i % 3)->point(); }
double area_of(Face face) { return CGAL::area(corner(face, 0), corner(face, 1), corner(face, 2)); }

double squared_side(Face face, int opposite) {
  return CGAL::squared_distance(corner(face, opposite + 1), corner(face, opposite + 2));
}

// The smallest angle lies between the two longest sides.
double smallest_sine(Face face) {
  std::array sides{squared_side(face, 0), squared_side(face, 1), squared_side(face, 2)};
  std::sort(sides.begin(), sides.end());
  return 2 * area_of(face) / std::sqrt(sides[1] * sides[2]);
}

// A model of CGAL's MeshingCriteria_2. Triangles that are too large come first, with a quality
// below 0; that of any other is the sine of its smallest angle.
struct Criteria {
  using Quality = double;
  using Is_bad = Criteria;

  const Cdt* unrefined;  ///< its faces hold the area limits
  double least_sine;
  Face* last_found;

  const Criteria& is_bad_object() const { return *this; }

  CGAL::Mesh_2::Face_badness operator()(Quality quality) const {
    if (quality < 0) return CGAL::Mesh_2::IMPERATIVELY_BAD;
    return quality < least_sine ? CGAL::Mesh_2::BAD : CGAL::Mesh_2::NOT_BAD;
  }

  CGAL::Mesh_2::Face_badness operator()(Face face, Quality& quality) const {
    *last_found = unrefined->locate(
        CGAL::centroid(corner(face, 0), corner(face, 1), corner(face, 2)), *last_found);
    const double excess = area_of(face) / (*last_found)->info().area;
    quality = excess > 1 ? -excess : std::abs(smallest_sine(face));
    return (*this)(quality);
  }
};

using Mesher = CGAL::Delaunay_mesher_2<Cdt, Criteria>;

// Rounding leaves slivers between a straight run of points and their exact hull. They stay outside.
void enclose_hull(Cdt& cdt) {
  for (const Face face : cdt.all_face_handles()) face->set_in_domain(!cdt.is_infinite(face));
  const auto is_on_border = [](Face face, int side) {
    return face->is_in_domain() && !face->neighbor(side)->is_in_domain();
  };
  for (bool has_peeled = true; std::exchange(has_peeled, false);) {
    for (const Face face : cdt.finite_face_handles()) {
      for (int side = 0; side < 3; ++side) {
        const double base = squared_side(face, side);
        if (is_on_border(face, side) && area_of(face) < 1e-12 * base &&
            base > std::max(squared_side(face, side + 1), squared_side(face, side + 2))) {
          face->set_in_domain(false);
          has_peeled = true;
        }
      }
    }
  }
  for (const Face face : cdt.finite_face_handles()) {
    for (int side = 0; side < 3; ++side) {
      if (!is_on_border(face, side)) continue;
      face->set_constraint(side, true);
      face->neighbor(side)->set_constraint(cdt.mirror_index(face, side), true);
    }
  }
}

Cdt unrefined_triangulation(const std::vector<PlanePoint>& points, const PlanarDomain& domain,
                            const Warn& warn) {
  Cdt cdt;
  std::vector<Cdt::Vertex_handle> vertices;
  for (const auto& [x, y] : points) {
    check_interrupt();
    vertices.push_back(cdt.insert({x, y}, vertices.empty() ? Face() : vertices.back()->face()));
    vertices.back()->info().among_points = size_of(vertices) - 1;
  }
  if (cdt.dimension() < 2)
    throw Error("The nodes all lie on one line").to_fix("give nodes that surround an area");
  if (domain.is_convex_hull) enclose_hull(cdt);
  for (const auto& [from, to] : domain.segments) {
    check_interrupt();
    cdt.insert_constraint(vertices[from], vertices[to]);
  }

  Mesher::mark_convex_hull(cdt);
  for (const auto& [x, y] : domain.holes) {
    const Face face = cdt.locate({x, y});
    if (!face->is_in_domain()) warn(fmt::format("The hole at {}, {} removes nothing", x, y));
    Mesher::propagate_marks(face, false);
  }
  return cdt;
}

// Returns the fewest triangles that could meet the limits.
double set_area_limits(Cdt& cdt, const PlanarDomain& domain, const Warn& warn) {
  for (const auto& [inside, area] : domain.area_limits) {
    std::vector<Face> reached{cdt.locate({inside[0], inside[1]})};
    if (!reached.front()->is_in_domain())
      warn(fmt::format("The area limit at {}, {} is outside the domain", inside[0], inside[1]));
    while (!reached.empty()) {
      const Face face = reached.back();
      reached.pop_back();
      if (!face->is_in_domain() || face->info().area <= area) continue;
      face->info().area = area;
      for (int side = 0; side < 3; ++side) {
        if (!face->is_constrained(side)) reached.push_back(face->neighbor(side));
      }
    }
  }
  double fewest = 0;
  for (const Face face : cdt.finite_face_handles()) {
    double& limit = face->info().area;
    limit = std::min(limit, domain.largest_area.value_or(limit));
    if (face->is_in_domain()) fewest += area_of(face) / limit;
  }
  return fewest;
}

bool has_bad_face(const Cdt& cdt, const Criteria& criteria) {
  double quality = 0;
  const auto faces = cdt.finite_face_handles();
  return std::any_of(faces.begin(), faces.end(), [&](Face face) {
    return face->is_in_domain() && criteria(face, quality) != CGAL::Mesh_2::NOT_BAD;
  });
}

void refine(Cdt& cdt, const Criteria& criteria, const PlanarDomain& domain, const Warn& warn) {
  if (!has_bad_face(cdt, criteria)) return;
  Mesher mesher(cdt, criteria);
  mesher.init(/*domain_specified=*/true);
  const std::size_t given = cdt.number_of_vertices();
  const std::size_t most = domain.most_added_points.value_or(std::numeric_limits<Index>::max());
  for (Offset step = 0; !mesher.is_refinement_done(); ++step) {
    if (cdt.number_of_vertices() - given >= most) {
      if (has_bad_face(cdt, criteria))
        warn(fmt::format("The angle and area limits need more than {} Steiner points", most));
      return;
    }
    check_interrupt();
    if (step % 65536 == 0)
      require_memory(2 * bytes_per_triangle * static_cast<double>(cdt.number_of_vertices()));
    mesher.try_one_step_refine_mesh();
  }

  double sine = 1;
  for (const Face face : cdt.finite_face_handles()) {
    if (face->is_in_domain()) sine = std::min(sine, smallest_sine(face));
  }
  if (sine < criteria.least_sine) {
    warn(fmt::format("The smallest angle is {:.3g} degrees, where segments meet at a sharp corner",
                     std::asin(sine) / degree));
  }
}

void warn_of_split_segments(const Cdt& cdt, const PlanarDomain& domain, const Warn& warn) {
  std::array<bool, 2> is_split{};  // on the boundary, and inside
  for (const Face face : cdt.finite_face_handles()) {
    for (int side = 0; side < 3 && face->is_in_domain(); ++side) {
      if (face->is_constrained(side) &&
          face->vertex(Cdt::cw(side))->info().among_points == no_index)
        is_split[face->neighbor(side)->is_in_domain() ? 1 : 0] = true;
    }
  }
  const auto report = [&](std::string_view kind) {
    warn(
        fmt::format("{} segments are split, though the answer was N\nCGAL cannot refine without "
                    "that. To keep them whole, allow 0 Steiner points.",
                    kind));
  };
  if (is_split[0] && !domain.may_split_boundary) report("Boundary");
  if (is_split[1] && !domain.may_split_interior) report("Internal");
}

}  // namespace

Triangulation triangulate(std::vector<PlanePoint> points, const PlanarDomain& domain,
                          const std::function<void(double)>& foresee, const Warn& warn) {
  Cdt cdt = unrefined_triangulation(points, domain, warn);
  double fewest = set_area_limits(cdt, domain, warn);
  if (domain.most_added_points) fewest = std::min<double>(fewest, *domain.most_added_points);
  foresee(fewest);
  require_memory(1.5 * bytes_per_triangle * fewest);

  if (domain.smallest_angle > attainable_angle) {
    warn(fmt::format(
        "The minimum angle is lowered to {} degrees: beyond that, refinement may not end",
        attainable_angle));
  }
  const double angle = std::min(domain.smallest_angle, attainable_angle);
  const Cdt unrefined = cdt;
  Face last_found;
  refine(cdt, {&unrefined, std::sin(angle * degree), &last_found}, domain, warn);
  warn_of_split_segments(cdt, domain, warn);

  Triangulation result{std::move(points)};
  for (const Face face : cdt.finite_face_handles()) {
    if (!face->is_in_domain()) continue;
    std::array<Index, 3>& triangle = result.triangles.emplace_back();
    for (int i = 0; i < 3; ++i) {
      Index& place = face->vertex(i)->info().among_points;
      if (place == no_index) {
        place = size_of(result.points);
        result.points.push_back({corner(face, i).x(), corner(face, i).y()});
      }
      triangle[i] = place;
    }
  }
  return result;
}

}  // namespace femish
