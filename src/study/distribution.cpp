#include "study/distribution.hpp"

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/normal.hpp>

namespace talus {
namespace {

namespace policies = boost::math::policies;
using InDoubles = policies::policy<policies::promote_double<false>, policies::overflow_error<policies::ignore_error>>;

const boost::math::normal_distribution<double, InDoubles> standard_normal;

}  // namespace

double normal_probability(double score) { return cdf(standard_normal, score); }

double normal_score(double probability) { return quantile(standard_normal, probability); }

std::array<double, 2> share_interval(int count, int trials) {
  using Binomial = boost::math::binomial_distribution<double, InDoubles>;
  constexpr double each_tail = 0.025;
  return {Binomial::find_lower_bound_on_p(trials, count, each_tail),
          Binomial::find_upper_bound_on_p(trials, count, each_tail)};
}

double Distribution::quantile(double probability) const {
  return law == Study::Law::uniform ? std::lerp(low, high, probability) : at_score(normal_score(probability));
}

double Distribution::at_score(double score) const {
  if (law == Study::Law::uniform) return quantile(normal_probability(score));
  if (law == Study::Law::normal) return mean + deviation * score;
  const double log_variance = std::log1p(std::pow(deviation / mean, 2));
  return mean * std::exp(std::sqrt(log_variance) * score - log_variance / 2);
}

}  // namespace talus
