// Monte Carlo and Latin hypercube sampling, and the statistics of their runs.

#include <algorithm>

#include "study/designs.hpp"
#include "study/methods.hpp"
#include "study/statistics.hpp"

namespace talus {
namespace {

constexpr int passage_intervals = 200;

std::vector<double> values_of(const std::vector<Run>& runs, int output) {
  std::vector<double> values;
  for (const Run& run : runs) {
    if (!std::isnan(run.outputs[output])) values.push_back(run.outputs[output]);
  }
  return values;
}

void add_first_passage(std::array<double, 2> span, std::vector<double> failure_times, int runs, Findings& findings) {
  std::ranges::sort(failure_times);
  if (!failure_times.empty()) span[1] = std::max(span[1], failure_times.back());
  std::map<std::string, std::vector<double>> columns;
  for (int index = 0; index <= passage_intervals; ++index) {
    const double time = std::lerp(span[0], span[1], static_cast<double>(index) / passage_intervals);
    const auto failed = static_cast<int>(std::ranges::upper_bound(failure_times, time) - failure_times.begin());
    const auto [low, high] = share_interval(failed, runs);
    columns["time"].push_back(time);
    columns["probability"].push_back(static_cast<double>(failed) / runs);
    columns["low"].push_back(low);
    columns["high"].push_back(high);
  }
  for (const char* name : {"time", "probability", "low", "high"}) findings.add({"first_passage", name}, columns[name]);
}

void add_reliability(const Plan& plan, const Limit& limit, const std::vector<Run>& runs, Findings& findings) {
  std::vector<double> failure_times;
  for (const Run& run : runs) {
    if (limit.is_failed_by(run)) failure_times.push_back(run.failure_time);
  }
  const auto failures = static_cast<int>(failure_times.size());
  const auto count = static_cast<int>(runs.size());
  const double share = static_cast<double>(failures) / count;
  const auto [low, high] = share_interval(failures, count);
  findings.add({"failures"}, failures);
  findings.add({"failure_probability"}, share);
  findings.add({"failure_interval"}, std::vector{low, high});
  findings.add({"reliability_index"}, 0 - normal_score(share));
  findings.add({"reliability_interval"}, std::vector{-normal_score(high), -normal_score(low)});
  if (plan.passage_span) add_first_passage(*plan.passage_span, failure_times, count, findings);
}

void add_correlations(const Plan& plan, const std::vector<Run>& runs, int output, Findings& findings) {
  const std::vector<double> found = values_of(runs, output);
  for (int axis = 0; axis < plan.dimension(); ++axis) {
    if (plan.parameters[axis].correlation_length) continue;
    std::vector<double> drawn;
    for (const Run& run : runs) {
      if (!std::isnan(run.outputs[output])) drawn.push_back(run.sample.values[axis]);
    }
    findings.add({"outputs", plan.outputs[output].name, "rank_correlation", plan.parameters[axis].key()},
                 rank_correlation(drawn, found));
  }
}

}  // namespace

void add_extremes(const Plan& plan, const std::vector<Run>& runs, Findings& findings) {
  for (int output = 0; output < std::ssize(plan.outputs); ++output) {
    const std::vector<double> values = values_of(runs, output);
    findings.add({"outputs", plan.outputs[output].name, "min"}, values.empty() ? no_value : std::ranges::min(values));
    findings.add({"outputs", plan.outputs[output].name, "max"}, values.empty() ? no_value : std::ranges::max(values));
  }
}

void add_statistics(const Plan& plan, const std::vector<Run>& runs, Findings& findings) {
  if (plan.failure) add_reliability(plan, *plan.failure, runs, findings);
  for (int output = 0; output < std::ssize(plan.outputs); ++output) {
    const std::string& name = plan.outputs[output].name;
    const std::vector<double> values = values_of(runs, output);
    findings.add({"outputs", name, "mean"}, mean_of(values));
    findings.add({"outputs", name, "deviation"}, std::sqrt(variance_of(values)));
    for (const auto& [word, share] : {std::pair{"percentile_5", 0.05}, {"median", 0.5}, {"percentile_95", 0.95}})
      findings.add({"outputs", name, word}, quantile_of(values, share));
  }
  add_extremes(plan, runs, findings);
}

Findings sample_at_random(const Plan& plan, Runner& runner) {
  const Study& settings = plan.settings;
  const auto design = settings.type == Study::Type::monte_carlo ? independent_points : latin_hypercube_points;
  std::vector<Sample> samples;
  samples.reserve(settings.samples);
  for (const auto& point : design(settings.samples, plan.dimension(), settings.seed))
    samples.push_back(plan.sample_at(point));
  const std::vector<Run> runs = runner.run(samples);
  Findings findings;
  add_statistics(plan, runs, findings);
  for (int output = 0; output < std::ssize(plan.outputs); ++output) add_correlations(plan, runs, output, findings);
  return findings;
}

}  // namespace talus
