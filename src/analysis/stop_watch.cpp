#include "analysis/stop_watch.hpp"

#include <atomic>

#include "talus/analysis/run.hpp"

namespace talus {
namespace {

std::atomic<bool> is_requested = false;
static_assert(std::atomic<bool>::is_always_lock_free, "signal handlers set it");

}  // namespace

void request_stop() noexcept { is_requested = true; }

const char* StopWatch::poll() const {
  enum Reason { none, wall_time, request };
  const bool is_late = wall_time_ && timings_.total() >= *wall_time_;
  const bool is_asked = is_requested.exchange(false) || (!is_late && is_told_ && is_told_());
  const double reason = ranks_.max(is_asked ? request : is_late ? wall_time : none);
  return reason == +request ? "on request" : reason == +wall_time ? "by --wall-time" : nullptr;
}

}  // namespace talus
