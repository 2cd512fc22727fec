#include <boost/test/unit_test.hpp>

#include <array>
#include <limits>
#include <string>

#include "core/text/text.hpp"
#include "solvers/profile/profile_settings.hpp"
#include "solvers/profile/strip_layout.hpp"
#include "support/failure.hpp"

namespace femish {
namespace {

using profile::StripLayout;
using testing::contains;

/// LOWEQ counts from 1. Only the first entry of each row, or of each column, is in the pattern.
CompressedRowMatrix pattern_of(const std::vector<Index>& loweq, bool by_columns = false) {
  std::vector<MatrixEntry> entries;
  for (Index i = 0; i < size_of(loweq); ++i) {
    entries.push_back({i, loweq[i] - 1, 1});
    if (by_columns) std::swap(entries.back().row, entries.back().column);
  }
  return compress(size_of(loweq), size_of(loweq), entries);
}

/// AL from address `begin` to `end`, with "ij" for A(i,j) and a dot for padding.
std::string picture(const StripLayout& layout, const std::vector<Index>& loweq, Offset begin,
                    Offset end) {
  std::vector<std::string> slots(layout.start.back(), ".");
  for (Index i = 1; i <= size_of(loweq); ++i) {
    for (Index j = loweq[i - 1]; j < i; ++j) {
      slots.at(layout.address(i - 1, j - 1)) = std::to_string(10 * i + j);
    }
  }
  return joined({slots.begin() + begin, slots.begin() + end}, " ");
}

}  // namespace

BOOST_AUTO_TEST_SUITE(profile_layout_test)

BOOST_AUTO_TEST_CASE(profile_addresses) {
  const std::vector<Index> loweq{1, 1, 2, 1, 4, 3};
  for (const bool by_columns : {false, true}) {
    const auto whole = [&](int step) {
      const StripLayout layout(pattern_of(loweq, by_columns), {.address_step = step});
      return picture(layout, loweq, 0, layout.start.back());
    };
    BOOST_TEST(whole(1) == "21 32 41 42 43 54 63 64 65");
    BOOST_TEST(whole(2) == ". 21 . 41 32 42 . 43 . 63 54 64 . 65");
  }
}

BOOST_AUTO_TEST_CASE(block_addresses) {
  const std::vector<Index> loweq(8, 1);
  const auto second_block = [&](int step) {
    const StripLayout layout(pattern_of(loweq), {ProfileFormat::block, step, 2, 4});
    BOOST_TEST(layout.start.back() == 3 * 16);
    return picture(layout, loweq, 16, 32);
  };
  BOOST_TEST(second_block(1) == "51 52 53 54 61 62 63 64 71 72 73 74 81 82 83 84");
  BOOST_TEST(second_block(2) == "51 61 52 62 53 63 54 64 71 81 72 82 73 83 74 84");
  BOOST_TEST(second_block(4) == "51 61 71 81 52 62 72 82 53 63 73 83 54 64 74 84");
}

BOOST_AUTO_TEST_CASE(slabs_of_a_band_grow_linearly) {
  std::vector<MatrixEntry> entries;
  for (Index i = 1; i < 4000; ++i) entries.insert(entries.end(), {{i, i - 1, 1}, {i - 1, i, 1}});
  const StripLayout layout(compress(4000, 4000, entries), {ProfileFormat::slab, 4, 4, 4});
  // A slab has its own block, one below it, and two above it: pivoting doubles the upper band.
  BOOST_TEST(layout.start.back() <= 1000 * 4 * 16);
}

BOOST_AUTO_TEST_CASE(ijstep_correction_table) {
  using Row = std::array<int, 9>;
  const auto check = [](ProfileFormat format, bool substructuring, const Row& used) {
    const Row asked{-3, 0, 2, 3, 4, 10, 11, 16, 99};
    for (std::size_t i = 0; i < asked.size(); ++i) {
      const auto [in_force, notes] = resolve({format, asked[i], 4, 16}, substructuring);
      BOOST_TEST(in_force.address_step == used[i]);
      BOOST_TEST(size_of(notes) == (asked[i] == 0 || asked[i] == used[i] ? 0 : 1));
      BOOST_TEST((resolve(in_force, substructuring).in_force == in_force));
    }
  };
  check(ProfileFormat::profile, false, {1, 4, 1, 4, 4, 4, 4, 4, 4});
  check(ProfileFormat::profile, true, {1, 1, 1, 1, 1, 1, 1, 1, 1});
  check(ProfileFormat::block, false, {1, 4, 1, 4, 4, 4, 16, 16, 16});
  check(ProfileFormat::slab, false, {1, 4, 1, 4, 4, 4, 16, 16, 16});
  check(ProfileFormat::block, true, {1, 1, 1, 1, 1, 16, 16, 16, 16});
}

BOOST_AUTO_TEST_CASE(block_sizes_are_corrected_with_notes) {
  const auto [in_force, notes] = resolve({ProfileFormat::block, 0, 7, 20}, false);
  BOOST_TEST(in_force.compute_block == 8);
  BOOST_TEST(in_force.storage_block == 24);
  BOOST_TEST_REQUIRE(size_of(notes) == 2);
  BOOST_TEST(contains(notes[0], "NEQBLK 7 is not permitted, so 8 is used"));
  BOOST_TEST(contains(notes[1], "NEQBIO 20 is not permitted, so 24 is used"));

  const int most = std::numeric_limits<int>::max();
  const ProfileSettings high = resolve({ProfileFormat::block, most, most, most}, false).in_force;
  BOOST_TEST((high == ProfileSettings{ProfileFormat::block, 1024, 32, 1024}));
  const int least = std::numeric_limits<int>::min();
  const ProfileSettings low = resolve({ProfileFormat::block, least, least, least}, false).in_force;
  BOOST_TEST((low == ProfileSettings{ProfileFormat::block, 1, 1, 1}));
}

BOOST_AUTO_TEST_CASE(defaults_need_no_correction) {
  BOOST_TEST(resolve({}, false).notes.empty());
  BOOST_TEST(resolve({}, true).notes.empty());
  BOOST_TEST(resolve({.format = ProfileFormat::block, .storage_block = 4}, false).notes.empty());
}

BOOST_AUTO_TEST_CASE(slab_gives_way_to_block_for_substructuring) {
  const auto [in_force, notes] = resolve({ProfileFormat::slab}, true);
  BOOST_TEST(name_of(in_force.format) == "block");
  BOOST_TEST(size_of(notes) == 1);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace femish
