#include <algorithm>

#include "study/methods.hpp"

namespace talus {

Findings sweep(const Plan& plan, Runner& runner) {
  std::vector<Sample> samples(static_cast<std::size_t>(planned_runs(plan)), {std::vector<double>(plan.dimension())});
  for (std::size_t index = 0; index < samples.size(); ++index) {
    std::size_t rest = index;
    for (int axis = plan.dimension() - 1; axis >= 0; --axis) {
      const std::size_t choices = plan.parameters[axis].choices.size();
      samples[index].values[axis] = static_cast<double>(rest % choices);
      rest /= choices;
    }
    if (!plan.settings.scenarios.empty()) samples[index].scenario = static_cast<int>(rest);
  }
  const std::vector<Run> runs = runner.run(samples);
  Findings findings;
  add_extremes(plan, runs, findings);
  if (plan.failure) {
    const auto fails = [&plan](const Run& run) { return plan.failure->is_failed_by(run); };
    findings.add({"failures"}, static_cast<int>(std::ranges::count_if(runs, fails)));
  }
  return findings;
}

}  // namespace talus
