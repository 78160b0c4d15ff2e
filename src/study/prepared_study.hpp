#pragma once

#include "model/case.hpp"
#include "study/variants.hpp"
#include "talus/analysis/run.hpp"

namespace talus {

/// A study whose case is read, and whose keys and results are known to exist.
struct PreparedStudy {
  CaseSource source;
  Plan plan;
  /// Samples with a valid case, and the case of the first.
  std::vector<Sample> trials;
  Case model;

  /// Throws InputError.
  Case case_for(const Sample& sample) const { return case_of(source, plan, sample, entries_of(source, plan, sample)); }
};

/// Throws InputError. A case without a study is refused too, unless it is only checked.
std::optional<PreparedStudy> prepare_study(const RunOptions& options);

}  // namespace talus
