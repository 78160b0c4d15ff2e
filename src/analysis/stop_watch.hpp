#pragma once

#include <optional>

#include "base/ranks.hpp"
#include "base/timings.hpp"

namespace talus {

/// Tells when a run has to stop early.
class StopWatch {
 public:
  /// `is_told` brings a request that other ranks than these have taken up.
  StopWatch(const Ranks& ranks, const Timings& timings, std::optional<double> wall_time,
            std::function<bool()> is_told = {})
      : ranks_(ranks), timings_(timings), wall_time_(wall_time), is_told_(std::move(is_told)) {}

  /// Why it has to stop now, or null. It takes up a request, which then no longer holds for later runs. Collective.
  const char* poll() const;

 private:
  const Ranks& ranks_;
  const Timings& timings_;
  std::optional<double> wall_time_;
  std::function<bool()> is_told_;
};

}  // namespace talus
