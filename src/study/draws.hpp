#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "base/digest.hpp"

namespace talus {

/// Random numbers that follow from a few words and nothing else, so that any rank can make any of them in any order.
/// It serves the distributions of Boost.Random as an engine.
class Draws {
 public:
  using result_type = std::uint64_t;

  explicit Draws(const std::array<std::int64_t, 4>& words) : words_{words[0], words[1], words[2], words[3], 0} {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT64_MAX; }
  result_type operator()() {
    ++words_.back();
    return digest_of(words_)[0];
  }

  /// Uniform, and neither 0 nor 1.
  double share() { return (static_cast<double>((*this)() >> 12) + 0.5) * 0x1p-52; }

 private:
  std::array<std::int64_t, 5> words_;
};

}  // namespace talus
