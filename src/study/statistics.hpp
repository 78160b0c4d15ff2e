#pragma once

#include <vector>

// Of lists of numbers. The results are NaN where there are too few.

namespace talus {

double mean_of(const std::vector<double>& values);
/// Unbiased, as a sample's.
double variance_of(const std::vector<double>& values);
/// Linear between the sorted values.
double quantile_of(std::vector<double> values, double share);
/// Spearman's, with mean ranks for ties.
double rank_correlation(const std::vector<double>& first, const std::vector<double>& second);

}  // namespace talus
