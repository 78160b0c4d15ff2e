#include "study/shared_runner.hpp"

#include <fmt/format.h>

namespace talus {
namespace {

void stop_if_due(const StopWatch& stop_watch) {
  if (const char* reason = stop_watch.poll())
    throw SharedError(fmt::format("Stopped {}.", reason), ExitStatus::stopped);
}

}  // namespace

SharedRunner::SharedRunner(const Services& services, std::vector<Run> recorded) : services_(services) {
  for (Run& run : recorded) recorded_.emplace(run.number, std::move(run));
}

void SharedRunner::say(const std::string& line) {
  services_.progress.say(fmt::format("  after {} run{}: {}", runs_.size(), runs_.size() == 1 ? "" : "s", line));
}

void SharedRunner::halt(const Error& reason) {
  if (!halt_) halt_ = reason;
  services_.groups.call_off();
}

std::vector<Run> SharedRunner::solve_all(const std::vector<Run>& wanted) {
  Groups& groups = services_.groups;
  const auto count = static_cast<int>(wanted.size());
  std::string lines;
  const auto solve = [&](int task) {
    // The other groups are still at a run each.
    const int done = std::max(task + 1 - groups.count(), 0);
    if (services_.tells_of_runs)
      services_.progress.advance(static_cast<double>(done) / count, fmt::format("{} of {}", done, count));
    try {
      stop_if_due(services_.stop_watch);
      const Run run = services_.solver.solve(wanted[task].number, wanted[task].sample);
      groups.own().on_root([&] {
        const std::string line = journal_line(run);
        services_.journal->add(line);
        lines += line;
      });
    } catch (const SharedError& error) {
      halt(error);
    }
  };
  // A request to stop may come to a rank that has no more to do, and to no other.
  const Ranks alone(MPI_COMM_SELF);
  const Timings unlimited;
  const auto listen = [&] {
    try {
      stop_if_due(StopWatch(alone, unlimited, {}));
    } catch (const SharedError& error) {
      halt(error);
    }
  };
  services_.progress.begin("runs");
  groups.share_out(count, solve, listen);
  const std::vector<char> all = services_.world.gather(std::vector<char>(lines.begin(), lines.end()));
  return parse_journal(services_.world.broadcast_text({all.begin(), all.end()}, 0));
}

std::vector<Run> SharedRunner::run(const std::vector<Sample>& samples) {
  const std::ptrdiff_t before = std::ssize(runs_);
  std::vector<Run> wanted;
  auto number = static_cast<int>(before);
  for (const Sample& sample : samples) {
    const auto [first, end] = recorded_.equal_range(++number);
    const auto found = std::find_if(first, end, [&sample](const auto& known) { return known.second.sample == sample; });
    if (found == end) {
      wanted.push_back({number, sample});
    } else {
      runs_.push_back(std::move(found->second));
      ++reused_;
    }
  }
  if (!wanted.empty()) std::ranges::move(solve_all(wanted), std::back_inserter(runs_));
  std::ranges::sort(runs_.begin() + before, runs_.end(), {}, &Run::number);
  if (std::ssize(runs_) == number) return {runs_.begin() + before, runs_.end()};
  // A failure goes before the stops that it has caused.
  for (const bool is_stop : {false, true}) {
    services_.world.together([&] {
      if (halt_ && (halt_->status() == ExitStatus::stopped) == is_stop) throw Error(*halt_);
    });
  }
  throw SharedError("some runs have not come back from their ranks.");
}

}  // namespace talus
