#pragma once

#include "base/archive.hpp"
#include "output/field_sampler.hpp"
#include "solver/equations.hpp"
#include "solver/linear_solver.hpp"

namespace talus {

/// Takes what a simulation finds. All calls are collective.
class ResultSink {
 public:
  virtual ~ResultSink() = default;

  /// Whenever other ground stands, or fractures have grown. Samplers are of `standing` from then on.
  virtual void follow_ground(const Space& whole, const Space& standing) = 0;
  /// After each accepted step, with the stage's `effort` so far.
  virtual void add_step(int stage, double time, const FieldSampler& sampler, const StepTotals& totals,
                        const Effort& effort, const std::vector<double>& figures) = 0;
  /// At output times: the lines and the fields.
  virtual void add_output(int /*stage*/, double /*time*/, const FieldSampler& /*sampler*/) {}
  /// Makes the sampler's mechanism the one that is shown for a stage.
  virtual void show_mechanism(int /*stage*/, double /*time*/, const FieldSampler& /*sampler*/) {}
  /// For a checkpoint. The root's memento is the whole one.
  virtual void save(Archive& /*archive*/, double /*time*/) {}
};

}  // namespace talus
