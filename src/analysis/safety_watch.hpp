#pragma once

#include "analysis/safety_keys.hpp"

namespace talus {

/// The analyses of safety that a transient stage makes along its way.
class SafetyWatch {
 public:
  /// Runs them through one stage.
  using Assessor = std::function<Assessment(const TimeStep& step)>;

  void declare(Keys& keys, std::optional<double>& interval);
  void resolve(const Entry& stage, const Case& model);
  void examine(const Space& space, int stage) const;

  StageType::Work work() const;
  /// Collective.
  Assessor start(Simulation& simulation) const;

 private:
  bool reduces_ = true;
  bool slices_ = false;
  ReductionKeys reduction_keys_;
  SliceKeys slice_keys_;
};

}  // namespace talus
