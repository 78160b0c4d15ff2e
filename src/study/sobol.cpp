// Sobol's indices. A row of the design is two independent samples A and B, and for each parameter A with B's value of
// it.

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "study/designs.hpp"
#include "study/methods.hpp"
#include "study/statistics.hpp"

namespace talus {
namespace {

std::vector<Sample> sobol_samples(const Plan& plan) {
  const int dimension = plan.dimension();
  std::vector<Sample> samples;
  for (const auto& point : sobol_points(plan.settings.samples, 2 * dimension, plan.settings.seed)) {
    const Sample a = plan.sample_at({point.begin(), point.begin() + dimension});
    const Sample b = plan.sample_at({point.begin() + dimension, point.end()});
    samples.insert(samples.end(), {a, b});
    for (int axis = 0; axis < dimension; ++axis) samples.emplace_back(a).values[axis] = b.values[axis];
  }
  return samples;
}

/// Saltelli's estimator for the first order, and Jansen's for the total.
void add_indices(const Plan& plan, const std::vector<Run>& runs, std::size_t output, Findings& findings) {
  const std::string& name = plan.outputs[output].name;
  const std::size_t width = plan.dimension() + 2;
  std::vector<std::span<const Run>> rows;
  std::vector<double> independent;
  for (std::size_t first = 0; first < runs.size(); first += width) {
    const auto row = std::span(runs).subspan(first, width);
    if (std::ranges::any_of(row, [output](const Run& run) { return std::isnan(run.outputs[output]); })) continue;
    rows.push_back(row);
    independent.insert(independent.end(), {row[0].outputs[output], row[1].outputs[output]});
  }
  if (std::ssize(rows) < plan.settings.samples) {
    findings.warnings.push_back(fmt::format(
        "the indices of \"{}\" rest on the {} of {} rows whose runs all gave it, and may be biased. Narrow the "
        "distributions, or study a safety factor.",
        name, rows.size(), plan.settings.samples));
  }
  findings.add({"outputs", name, "rows"}, static_cast<int>(rows.size()));
  const double mean = mean_of(independent);
  const double variance = variance_of(independent);
  for (int axis = 0; axis < plan.dimension(); ++axis) {
    std::vector<double> alone;
    std::vector<double> in_all;
    for (const auto row : rows) {
      const double change = row[2 + axis].outputs[output] - row[0].outputs[output];
      alone.push_back((row[1].outputs[output] - mean) * change / variance);
      in_all.push_back(change * change / (2 * variance));
    }
    const auto add = [&](const std::string& kind, const std::vector<double>& terms) {
      const std::string& key = plan.parameters[axis].key();
      findings.add({"outputs", name, kind, key}, mean_of(terms));
      findings.add({"outputs", name, kind + "_error", key},
                   std::sqrt(variance_of(terms) / static_cast<double>(terms.size())));
    };
    add("first_order", alone);
    add("total", in_all);
  }
}

}  // namespace

Findings find_sobol_indices(const Plan& plan, Runner& runner) {
  const std::vector<Run> runs = runner.run(sobol_samples(plan));
  std::vector<Run> independent;
  for (std::size_t first = 0; first < runs.size(); first += plan.dimension() + 2)
    independent.insert(independent.end(), {runs[first], runs[first + 1]});
  Findings findings;
  add_statistics(plan, independent, findings);
  for (std::size_t output = 0; output < plan.outputs.size(); ++output) add_indices(plan, runs, output, findings);
  return findings;
}

}  // namespace talus
