#pragma once

#include <petscsf.h>

#include <map>
#include <span>
#include <vector>

#include "base/petsc.hpp"
#include "base/ranks.hpp"

namespace talus {

/// Ties the ghost items of an array to their owners. The array holds the owned items first, then the ghosts; an item
/// is `width` values. All calls are collective.
class Halo {
 public:
  struct Owner {
    int rank;
    int index;
  };

  Halo() = default;
  Halo(const Ranks& ranks, int owned, const std::vector<Owner>& ghosts);

  /// Copies the owners' values to the ghosts.
  template <class T>
  void update(std::vector<T>& values, int width = 1) const {
    update_bytes(reinterpret_cast<char*>(values.data()), width * static_cast<int>(sizeof(T)));
  }

  /// Adds the ghosts' values to their owners'. The ghosts keep theirs.
  void accumulate(std::span<double> values, int width = 1) const;

 private:
  void update_bytes(char* values, int item_size) const;

  Owned<PetscSF> forest_;
  int owned_ = 0;
};

}  // namespace talus
