#include "study/methods.hpp"

#include <fmt/format.h>

namespace talus {

std::vector<Run> RunMemory::run(const std::vector<Sample>& samples) {
  std::vector<Sample> fresh;
  for (const Sample& sample : samples) {
    if (known_.try_emplace(sample.values).second) fresh.push_back(sample);
  }
  if (!fresh.empty()) {
    for (const Run& run : runner_.run(fresh)) known_[run.sample.values] = run;
  }
  std::vector<Run> runs;
  runs.reserve(samples.size());
  for (const Sample& sample : samples) runs.push_back(known_.at(sample.values));
  return runs;
}

void Findings::add_by_key(const Plan& plan, const Path& path, const std::vector<double>& values) {
  for (int index = 0; index < plan.dimension(); ++index) {
    Path own = path;
    own.push_back(plan.parameters[index].key());
    add(std::move(own), values[index]);
  }
}

double planned_runs(const Plan& plan) {
  using enum Study::Type;
  const Study& settings = plan.settings;
  const double dimension = plan.dimension();
  if (settings.type == morris) return settings.samples * (dimension + 1);
  if (settings.type == sobol) return settings.samples * (dimension + 2);
  if (settings.type == interval) return std::exp2(dimension) + 1;
  if (settings.type == form || settings.type == calibration) return 2 * dimension + 1;
  if (settings.type != sweep) return settings.samples;
  double runs = std::max(static_cast<double>(settings.scenarios.size()), 1.0);
  for (const Parameter& parameter : plan.parameters) runs *= static_cast<double>(parameter.choices.size());
  return runs;
}

bool is_search(const Plan& plan) {
  using enum Study::Type;
  const Study::Type type = plan.settings.type;
  return type == form || type == calibration || (type == interval && plan.failure);
}

Findings carry_out(const Plan& plan, Runner& runner) {
  constexpr std::array methods{sweep,
                               sample_at_random,
                               sample_at_random,
                               find_design_point,
                               screen_by_morris,
                               find_sobol_indices,
                               bound_by_intervals,
                               calibrate};
  static_assert(methods.size() == Study::type_names.size());
  return methods[static_cast<int>(plan.settings.type)](plan, runner);
}

void give_up_at(const Run& run, const std::string& which, const std::string& remedy) {
  throw Error(
      fmt::format("the search cannot go on without {}. {}. That is run {}: {}", which, remedy, run.number, run.message),
      ExitStatus::no_convergence);
}

}  // namespace talus
