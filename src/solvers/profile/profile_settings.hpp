#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace femish {

enum class ProfileFormat {
  profile,  ///< each row from its first nonzero to the diagonal
  block,    ///< the square blocks that the profile touches
  slab,     ///< columns of blocks, with partial pivoting over whole columns
};

std::string_view name_of(ProfileFormat format);

/// How the profile solver stores its factors, after Multipath's FMS library. The three sizes count
/// equations, and 0 leaves the choice to the solver.
struct ProfileSettings {
  static constexpr std::size_t megabyte = std::size_t{1} << 20;

  ProfileFormat format = ProfileFormat::profile;

  /// IJSTEP: the address step from A(i,j) to A(i,j+1). It selects the kernel: dot products for 1,
  /// interleaved dot products for `compute_block`, and outer products for `storage_block`.
  int address_step = 0;
  /// NEQBLK: the side of a tile of interleaved dot products; 1, 2, 4, 8, 16 or 32.
  int compute_block = 0;
  /// NEQBIO: the side of a block in the block and slab formats; a multiple of `compute_block`.
  int storage_block = 0;

  /// Where the factors go, out of core. Empty keeps them in memory.
  std::string directory;
  /// Out of core, the most bytes that the solver may hold.
  std::size_t memory_bound = 256 * megabyte;

  bool operator==(const ProfileSettings&) const = default;
};

struct ResolvedProfileSettings {
  ProfileSettings in_force;
  std::vector<std::string> notes;  ///< a sentence for each value that had to be corrected
};

/// Replaces each 0 by its default, and each value that is not permitted by the nearest that is.
/// Settings that are already in force come back unchanged.
ResolvedProfileSettings resolve(const ProfileSettings& requested, bool substructuring);

}  // namespace femish
