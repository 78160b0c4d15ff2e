#include "material/strength.hpp"

#include <algorithm>

#include "base/angles.hpp"
#include "base/roots.hpp"
#include "material/law_table.hpp"
#include "material/principal_axes.hpp"

namespace talus {
namespace {

double tangent_of(double degrees) { return std::tan(radians_of(degrees)); }

Vec3 falling(Vec3 values) {
  std::ranges::sort(values.components, std::greater());
  return values;
}

Vec3 deviator_of(const Vec3& values) { return values - dot(values, {1, 1, 1}) / 3 * Vec3{1, 1, 1}; }

/// sqrt(2/3 de : de) of the plastic strain that takes a stress away.
double equivalent_strain(const Vec3& relief, const Elasticity& elasticity) {
  return std::sqrt(2.0 / 3) * norm(deviator_of(relief)) / (2 * elasticity.shear);
}

/// The derivative of a tensor that has the trial one's axes and these principal values.
MandelMatrix coaxial_slopes(const PrincipalAxes& trial, const PrincipalStress& stress) {
  MandelMatrix slopes;
  const auto add = [&slopes](double factor, const Mandel& row, const Mandel& column) {
    for (int i = 0; i < 6; ++i) slopes.columns[i] += factor * column[i] * row;
  };
  const auto mode = [&trial](int i, int j) { return Mandel::of(outer(trial.directions[i], trial.directions[j])); };
  const std::array normals{mode(0, 0), mode(1, 1), mode(2, 2)};
  for (int i = 0; i < 3; ++i) {
    add(1, normals[i],
        stress.slopes[i][0] * normals[0] + stress.slopes[i][1] * normals[1] + stress.slopes[i][2] * normals[2]);
    const int j = (i + 1) % 3;
    const double gap = trial.values[i] - trial.values[j];
    const double turning = std::abs(gap) > 1e-9 * norm(trial.values) ? (stress.values[i] - stress.values[j]) / gap
                                                                     : stress.slopes[i][i] - stress.slopes[i][j];
    add(2 * turning, mode(i, j), mode(i, j));
  }
  return slopes;
}

auto declaring(GivenStrength& given) {
  return [&given](Keys& keys, StrengthLaw& law) { law.declare(keys, given); };
}

}  // namespace

Strength Strength::read(const Entry& table) {
  Strength strength;
  strength.law_ = read_law<StrengthLaw>(table, "strength model", declaring(strength.given_));
  strength.set_wet({}, {});
  return strength;
}

std::vector<KeySet> Strength::describe() {
  GivenStrength sample;
  return describe_laws<StrengthLaw>(declaring(sample));
}

void Strength::set_wet(std::optional<double> cohesion, std::optional<double> friction) {
  frictions_ = {given_.friction, friction.value_or(given_.friction)};
  const std::array cohesions{given_.cohesion, cohesion.value_or(given_.cohesion)};
  for (int wet = 0; wet < 2; ++wet) {
    peaks_[wet] = {cohesions[wet], tangent_of(frictions_[wet]), tangent_of(given_.dilation),
                   given_.tension.value_or(Coulomb().tension)};
  }
}

Coulomb Strength::at(double plastic_strain, const Weakening& weakening) const {
  Coulomb now = peaks_[weakening.is_wet ? 1 : 0];
  if (softens() && plastic_strain > 0) {
    const auto softened = [&](double peak, const std::optional<double>& residual) {
      return std::lerp(peak, std::min(peak, residual.value_or(peak)),
                       std::min(plastic_strain / given_.residual_strain, 1.0));
    };
    now.cohesion = softened(now.cohesion, given_.residual_cohesion);
    now.tan_friction = tangent_of(softened(frictions_[weakening.is_wet ? 1 : 0], given_.residual_friction));
  }
  now.cohesion =
      weakening.cohesion * now.cohesion + given_.hardening * std::min(plastic_strain, weakening.hardening_ends);
  return {now.cohesion / weakening.divisor, now.tan_friction / weakening.divisor,
          std::min(now.tan_dilation, now.tan_friction) / weakening.divisor, now.tension};
}

/// A stress that was returned before lies on the surface to rounding, and counts as elastic.
bool Strength::is_elastic(const Vec3& stress, const Coulomb& strength) const {
  const Vec3 sorted = falling(stress);
  return std::max(law_->excess(sorted, strength), sorted[0] - strength.tension) <= 1e-12 * norm(stress);
}

/// With the strength that goes with `plastic_strain`. The result has the plastic strain that this return leads to.
Strength::PrincipalReturn Strength::return_with(const Vec3& stress, double plastic_strain, const Trial& trial) const {
  const Coulomb strength = at(plastic_strain, trial.weakening);
  if (is_elastic(stress, strength)) return {{stress, Tensor::identity()}, trial.plastic_strain};
  std::array order{0, 1, 2};
  std::ranges::sort(order, [&stress](int a, int b) { return stress[a] > stress[b]; });
  const PrincipalStress sorted = law_->returned(falling(stress), trial.elasticity, strength);
  PrincipalReturn found{};
  for (int i = 0; i < 3; ++i) {
    found.values[order[i]] = sorted.values[i];
    for (int j = 0; j < 3; ++j) found.slopes[order[i]][order[j]] = sorted.slopes[i][j];
  }
  found.plastic_strain = trial.plastic_strain + equivalent_strain(stress - found.values, trial.elasticity);
  return found;
}

Strength::PrincipalReturn Strength::return_solid(const Vec3& stress, const Trial& trial) const {
  const double start = trial.plastic_strain;
  const PrincipalReturn unchanged = return_with(stress, start, trial);
  const bool hardens = given_.hardening > 0 && start < trial.weakening.hardening_ends;
  if (unchanged.plastic_strain == start || (!hardens && start >= given_.residual_strain)) return unchanged;
  const double furthest = hardens ? unchanged.plastic_strain : given_.residual_strain;
  if (const PrincipalReturn residual = return_with(stress, furthest, trial); residual.plastic_strain >= furthest)
    return residual;
  const double reached = find_root(
      [&](double strain) { return return_with(stress, strain, trial).plastic_strain - strain; }, start, furthest);
  PrincipalReturn found = return_with(stress, reached, trial);
  const Vec3 relief = deviator_of(stress - found.values);
  if (norm(relief) == 0) return found;
  // The strength follows the plastic strain, and that follows the trial stress.
  const double nudge = -1e-6 * (hardens ? reached - start : given_.residual_strain);
  const Vec3 per_strain = (return_with(stress, reached + nudge, trial).values - found.values) / nudge;
  const Vec3 per_relief = (found.plastic_strain - start) / dot(relief, relief) * relief;
  const Vec3 per_trial = per_relief - transpose(found.slopes) * per_relief;
  found.slopes += 1 / (1 + dot(per_relief, per_strain)) * outer(per_strain, per_trial);
  return found;
}

Strength::PrincipalReturn Strength::return_sheet(const Vec3& stress, const Trial& trial) const {
  const Vec3 thickening = trial.elasticity.stress(Vec3::axis(2)) / trial.elasticity.oedometric();
  const auto across = [&](double by) { return return_solid(stress + by * thickening, trial).values[2]; };
  const double first = across(0);
  double enough = -first;
  for (int doubling = 0; doubling < 60 && across(enough) * first > 0; ++doubling) enough *= 2;
  PrincipalReturn found = return_solid(stress + find_root(across, 0, enough) * thickening, trial);
  const Vec3 answer = found.slopes * thickening;
  if (answer[2] > 1e-10) found.slopes += -1 / answer[2] * outer(answer, found.slopes[2]);
  found.values[2] = 0;
  return found;
}

std::optional<Strength::Return> Strength::returned(const Trial& trial, MandelMatrix* slopes) const {
  if (!exists()) return {};
  const PrincipalAxes axes = principal_axes(trial.stress);
  if (is_elastic(axes.values, at(trial.plastic_strain, trial.weakening))) return {};
  const PrincipalReturn found = trial.is_sheet ? return_sheet(axes.values, trial) : return_solid(axes.values, trial);
  Mandel stress;
  for (int i = 0; i < 3; ++i) stress += found.values[i] * Mandel::of(outer(axes.directions[i], axes.directions[i]));
  if (slopes != nullptr) *slopes = coaxial_slopes(axes, found);
  return Return{stress, found.plastic_strain};
}

double Strength::approach(const Mandel& stress, double plastic_strain, const Weakening& weakening) const {
  if (!exists()) return 0;
  if (softens() && plastic_strain > 0) return 1 + plastic_strain / given_.residual_strain;
  const Coulomb strength = at(plastic_strain, weakening);
  const Vec3 principal = falling(principal_axes(stress).values);
  const double mean = trace(stress) / 3;
  const double room = -law_->excess({mean, mean, mean}, strength);
  const double negligible = 1e-9 * strength.cohesion;
  if (room <= negligible || strength.tension - mean <= negligible) return 1;
  const double in_shear = 1 + law_->excess(principal, strength) / room;
  return std::clamp(std::max(in_shear, (principal[0] - mean) / (strength.tension - mean)), 0.0, 1.0);
}

}  // namespace talus
