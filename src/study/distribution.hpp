#pragma once

#include <array>

#include "model/study.hpp"

namespace talus {

double normal_probability(double score);
/// Infinite at 0 and 1.
double normal_score(double probability);

/// Clopper and Pearson's interval for a probability, at 95 % confidence.
std::array<double, 2> share_interval(int count, int trials);

struct Distribution {
  Study::Law law = Study::Law::uniform;
  /// Of a normal or lognormal quantity itself.
  double mean = 0;
  double deviation = 0;
  /// Of a uniform one.
  double low = 0;
  double high = 0;

  double quantile(double probability) const;
  /// The value that is as likely to be undercut as this score of a standard normal variable.
  double at_score(double score) const;
};

}  // namespace talus
