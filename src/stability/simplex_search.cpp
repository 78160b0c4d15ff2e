#include "stability/simplex_search.hpp"

#include <nlopt.h>

#include <cmath>
#include <exception>
#include <memory>

namespace talus {
namespace {

struct Objective {
  const std::function<double(const std::vector<double>&)>& function;
  nlopt_opt search;
  std::exception_ptr failure{};
};

double evaluate(unsigned size, const double* values, double* /*gradient*/, void* context) {
  auto& objective = *static_cast<Objective*>(context);
  try {
    return objective.function({values, values + size});
  } catch (...) {
    objective.failure = std::current_exception();
    nlopt_force_stop(objective.search);
    return HUGE_VAL;
  }
}

}  // namespace

double minimise(const std::function<double(const std::vector<double>&)>& function, std::vector<double>& point,
                const std::vector<double>& steps, int most_evaluations) {
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> search(
      nlopt_create(point.size() <= 4 ? NLOPT_LN_NELDERMEAD : NLOPT_LN_SBPLX, point.size()), nlopt_destroy);
  Objective objective{function, search.get()};
  std::vector<double> tolerances = steps;
  for (double& tolerance : tolerances) tolerance = 5e-3 * std::abs(tolerance);
  nlopt_set_min_objective(search.get(), evaluate, &objective);
  nlopt_set_initial_step(search.get(), steps.data());
  nlopt_set_xtol_abs(search.get(), tolerances.data());
  nlopt_set_maxeval(search.get(), most_evaluations);
  double least = HUGE_VAL;
  nlopt_optimize(search.get(), point.data(), &least);
  if (objective.failure) std::rethrow_exception(objective.failure);
  return least;
}

}  // namespace talus
