#include "solvers/profile/profile_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <span>

#include "core/vector_unit.hpp"

namespace femish {
namespace {

using Notes = std::vector<std::string>;

constexpr std::array compute_blocks{1, 2, 4, 8, 16, 32};
constexpr int default_storage_block = 64;
constexpr int largest_storage_block = 1024;

/// `permitted` ascends, so that a tie goes to the smaller value.
int nearest(int value, std::span<const int> permitted) {
  const auto distance = [&](int other) { return std::abs(std::int64_t{other} - value); };
  return *std::min_element(permitted.begin(), permitted.end(),
                           [&](int a, int b) { return distance(a) < distance(b); });
}

void note_change(Notes& notes, std::string_view name, int asked, int used, std::string_view rule) {
  if (used == asked) return;
  notes.push_back(
      fmt::format("{} {} is not permitted, so {} is used: {}", name, asked, used, rule));
}

int compute_block_for(const ProfileSettings& settings, Notes& notes) {
  if (settings.compute_block == 0) {
    // Two vectors tall, unless the user's blocks are smaller than that.
    int size = 4 << static_cast<int>(widest_vector_unit());
    while (settings.storage_block > 0 && size > settings.storage_block) size /= 2;
    return size;
  }
  const int size = nearest(settings.compute_block, compute_blocks);
  note_change(notes, "NEQBLK", settings.compute_block, size,
              fmt::format("there are kernels for {}", fmt::join(compute_blocks, ", ")));
  return size;
}

int storage_block_for(const ProfileSettings& settings, Notes& notes) {
  if (settings.storage_block == 0) return default_storage_block;
  const int unit = settings.compute_block;
  const int bounded = std::clamp(settings.storage_block, 1, largest_storage_block);
  const int size = (bounded + unit - 1) / unit * unit;
  note_change(
      notes, "NEQBIO", settings.storage_block, size,
      fmt::format("it must be a multiple of NEQBLK ({}), up to {}", unit, largest_storage_block));
  return size;
}

int address_step_for(const ProfileSettings& settings, bool substructuring, Notes& notes) {
  if (settings.address_step == 0) return substructuring ? 1 : settings.compute_block;

  std::vector<int> permitted{1};
  std::string rule = fmt::format("the {} format takes 1", name_of(settings.format));
  if (!substructuring) {
    permitted.push_back(settings.compute_block);
    rule += fmt::format(" or NEQBLK ({})", settings.compute_block);
  }
  if (settings.format != ProfileFormat::profile) {
    permitted.push_back(settings.storage_block);
    rule += fmt::format(" or NEQBIO ({})", settings.storage_block);
  }
  if (substructuring) rule += ", since substructuring rules out NEQBLK";

  const int step = nearest(settings.address_step, permitted);
  note_change(notes, "IJSTEP", settings.address_step, step, rule);
  return step;
}

}  // namespace

std::string_view name_of(ProfileFormat format) {
  constexpr std::array<std::string_view, 3> names{"profile", "block", "slab"};
  return names[static_cast<int>(format)];
}

ResolvedProfileSettings resolve(const ProfileSettings& requested, bool substructuring) {
  ProfileSettings settings = requested;
  Notes notes;
  if (substructuring && settings.format == ProfileFormat::slab) {
    settings.format = ProfileFormat::block;
    notes.emplace_back(
        "The slab format is not permitted with substructuring, so block is used: pivoting over "
        "whole columns would mix the kept equations with the others");
  }
  settings.compute_block = compute_block_for(settings, notes);
  settings.storage_block = storage_block_for(settings, notes);
  settings.address_step = address_step_for(settings, substructuring, notes);
  return {std::move(settings), std::move(notes)};
}

}  // namespace femish
