// Morris's screening: the slopes of the outputs along paths that move one parameter at a time.

#include "study/designs.hpp"
#include "study/methods.hpp"
#include "study/statistics.hpp"

namespace talus {
namespace {

/// A distribution without ends has its levels in the middles of equally likely strata.
double share_of_level(const Parameter& parameter, int level, int levels) {
  return parameter.distribution.law == Study::Law::uniform ? level / (levels - 1.0) : (level + 0.5) / levels;
}

}  // namespace

Findings screen_by_morris(const Plan& plan, Runner& runner) {
  const Study& settings = plan.settings;
  const int dimension = plan.dimension();
  Points points;
  std::vector<Sample> samples;
  // By parameter, the runs that it has just moved for.
  std::vector<std::vector<std::size_t>> moves(dimension);
  for (int number = 0; number < settings.samples; ++number) {
    const MorrisPath path = morris_path(number, dimension, settings.levels, settings.seed);
    for (int move = 0; move < dimension; ++move) moves[path.axes[move]].push_back(points.size() + move + 1);
    for (const std::vector<int>& levels : path.points) {
      std::vector<double>& point = points.emplace_back(dimension);
      for (int axis = 0; axis < dimension; ++axis)
        point[axis] = share_of_level(plan.parameters[axis], levels[axis], settings.levels);
      samples.push_back(plan.sample_at(point));
    }
  }
  const std::vector<Run> runs = runner.run(samples);

  Findings findings;
  for (std::size_t output = 0; output < plan.outputs.size(); ++output) {
    for (int axis = 0; axis < dimension; ++axis) {
      std::vector<double> effects;
      std::vector<double> sizes;
      for (const std::size_t to : moves[axis]) {
        const double effect =
            (runs[to].outputs[output] - runs[to - 1].outputs[output]) / (points[to][axis] - points[to - 1][axis]);
        if (std::isnan(effect)) continue;
        effects.push_back(effect);
        sizes.push_back(std::abs(effect));
      }
      const auto add = [&](const char* name, const Findings::Value& value) {
        findings.add({"outputs", plan.outputs[output].name, name, plan.parameters[axis].key()}, value);
      };
      add("mean_effect", mean_of(effects));
      add("mean_absolute_effect", mean_of(sizes));
      add("effect_deviation", std::sqrt(variance_of(effects)));
      add("effects", static_cast<int>(effects.size()));
    }
  }
  add_extremes(plan, runs, findings);
  return findings;
}

}  // namespace talus
