#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/ip/geometry/mesh_questions.hpp"

namespace femish {
namespace {

Index ask_total(Dialogue& dialogue, std::string_view label, Index fallback, Index present) {
  dialogue.ask(IntegerQuestion{.label = label, .fallback = fallback, .width = 4}, present);
  return present;
}

// Asks for something that femish does not do, and says so if it is wanted.
void decline(Dialogue& dialogue, std::string_view label, const std::string& remark) {
  bool is_wanted = false;
  dialogue.ask(YesNoQuestion{label}, is_wanted);
  if (is_wanted) dialogue.remark(remark);
}

void ask_segments(Dialogue& dialogue, const std::vector<Index>& numbers,
                  std::vector<std::array<Index, 2>>& segments) {
  const Index node_count = size_of(numbers);
  const Index count =
      ask_total(dialogue, "Enter the number of segments", node_count, size_of(segments));
  for (Index place = 0; place < count; ++place) {
    auto& [from, to] = record_at(
        segments, place, {place % node_count, place + 1 == count ? 0 : (place + 1) % node_count});
    std::array ends{numbers[from], numbers[to]};
    dialogue.ask(ListQuestion{.label = fmt::format("Enter the end nodes of segment {}", place + 1),
                              .shown_fallback = fmt::format(
                                  "{},{}", numbers[place % node_count],
                                  numbers[place + 1 == count ? 0 : (place + 1) % node_count]),
                              .width = 4},
                 std::span(ends));
    for (const Index end : ends) {
      if (find_number(numbers, end) != no_index) continue;
      throw Error(fmt::format("Node {} is not defined in the region", end))
          .to_fix("choose among those that `fem list nodes` shows");
    }
    from = find_number(numbers, ends[0]);
    to = find_number(numbers, ends[1]);
    if (from == to) {
      throw Error(fmt::format("Segment {} starts and ends at node {}", place + 1, ends[0]))
          .to_fix("give two different nodes");
    }
  }
}

void ask_holes(Dialogue& dialogue, std::vector<PlanePoint>& holes) {
  const Index count = ask_total(dialogue, "Enter the number of holes", 0, size_of(holes));
  for (Index place = 0; place < count; ++place) {
    ask_reals(dialogue, fmt::format("Enter the coordinates of a point in hole {}", place + 1),
              "0,0", record_at(holes, place));
  }
}

// The spelling is cm's.
void ask_area_limits(Dialogue& dialogue, std::vector<AreaLimit>& limits) {
  const Index count =
      ask_total(dialogue, "Enter the number of local area constraints", 0, size_of(limits));
  for (Index place = 0; place < count; ++place) {
    AreaLimit& limit = record_at(limits, place);
    for (const int axis : {0, 1}) {
      ask_reals(
          dialogue,
          fmt::format("Enter the {} coordinate of a point in partitian {}", "xy"[axis], place + 1),
          "0.0", {&limit.inside[axis], 1});
    }
    ask_positive(dialogue,
                 fmt::format("Enter the maximum triangle area in partitian {}", place + 1), "1",
                 limit.area);
  }
}

// A limit that is absent is a blank answer, which is written as a list of nothing.
void ask_limits(Dialogue& dialogue, PlanarDomain& domain, bool is_writing) {
  constexpr std::string_view area_label = "Enter the maximum triangle area ";
  double area = domain.largest_area.value_or(INFINITY);
  if (is_writing && !domain.largest_area) {
    ask_reals(dialogue, area_label, "NO_MAXIMUM", {});
  } else {
    ask_positive(dialogue, area_label, "NO_MAXIMUM", area);
  }
  if (std::isfinite(area)) domain.largest_area = area;

  ask_reals(dialogue, "Enter the minimum angle size in triangulation", "20.0",
            {&domain.smallest_angle, 1});
  if (domain.smallest_angle < 0 || domain.smallest_angle > 60) {
    throw Error(
        fmt::format("{} degrees cannot be a triangle's smallest angle", domain.smallest_angle))
        .to_fix("write one from 0 to 30");
  }

  Index most = domain.most_added_points.value_or(-1);
  dialogue.ask(ListQuestion{.label = "Enter the maximum number of Steiner points",
                            .shown_fallback = "INF",
                            .width = 4},
               std::span(&most, is_writing && most < 0 ? 0 : 1));
  if (most >= 0) domain.most_added_points = most;
}

}  // namespace

void triangles_dialogue(Dialogue& dialogue, const Mesh& mesh, int region, MeshAnswers& answers) {
  std::vector<Index> numbers = nodes_of_region(mesh, region);
  for (Index& node : numbers) node = mesh.nodes.numbers[node];
  if (numbers.size() < 3) {
    throw Error("Define nodes first")
        .because(
            fmt::format("A triangulation needs at least 3, and the region has {}.", numbers.size()))
        .to_fix("fem define nodes;r;NAME");
  }
  Index& basis_number = answers.triangles.basis_number;
  dialogue.ask(IntegerQuestion{.label = "Enter basis function # for mesh", .least = 1},
               basis_number);
  triangle_basis_numbered(mesh, basis_number);

  PlanarDomain& domain = answers.triangles.domain;
  int input = domain.is_convex_hull ? 2 : 1;
  dialogue.ask(
      Menu{"Enter triangulation input type", {"Planar Straight Line Graph", "Set of nodes"}},
      input);
  domain.is_convex_hull = input == 2;
  decline(dialogue, "Do you wish to generate boundary/internal boundary nodes",
          "No boundary nodes are made but those that the angle and area limits need");
  if (!domain.is_convex_hull) {
    ask_segments(dialogue, numbers, domain.segments);
    ask_holes(dialogue, domain.holes);
    ask_area_limits(dialogue, domain.area_limits);
    dialogue.ask(YesNoQuestion{.label = "Allow boundary segment splitting", .fallback = true},
                 domain.may_split_boundary);
    dialogue.ask(YesNoQuestion{.label = "Allow internal segment splitting", .fallback = true},
                 domain.may_split_interior);
  }
  ask_limits(dialogue, domain, answers.is_complete);
  decline(dialogue, "Set up Voronoi information", "No Voronoi information is set up");
  dialogue.ask(Menu{"Enter Delauney Triangulation method",
                    {"Divide-and-Conquer", "Divide-and-Conquer with vertical cuts only",
                     "Incremental", "Sweepline"}},
               answers.triangulation_method);
  if (answers.triangulation_method != 1 && answers.triangulation_method != 3)
    dialogue.remark("The incremental method is used; every method gives a Delaunay triangulation");
}

}  // namespace femish
