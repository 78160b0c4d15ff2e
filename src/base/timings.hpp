#pragma once

#include <array>
#include <chrono>

namespace talus {

enum class Phase { other, cover, partition, assembly, solve, output };

/// Wall time by phase. An inner phase's time does not count for the one around it.
class Timings {
 public:
  /// Charges the time to a phase while it lives.
  class Scope {
   public:
    Scope(Timings& timings, Phase phase) : timings_(timings), outer_(timings.enter(phase)) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { timings_.enter(outer_); }

   private:
    Timings& timings_;
    Phase outer_;
  };

  double seconds(Phase phase) const { return seconds_[static_cast<int>(phase)]; }
  double total() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;

  Phase enter(Phase phase) {
    const double now = total();
    seconds_[static_cast<int>(phase_)] += now - entered_;
    entered_ = now;
    const Phase left = phase_;
    phase_ = phase;
    return left;
  }

  Clock::time_point start_ = Clock::now();
  std::array<double, 6> seconds_{};
  Phase phase_ = Phase::other;
  double entered_ = 0;
};

}  // namespace talus
