#pragma once

#include "material/strength_law.hpp"

namespace talus {

inline constexpr Unit stress_intensity{"Pa m^0.5", "stress intensity"};

/// What a strength depends on, besides the plastic strain.
struct Weakening {
  bool is_wet = false;
  /// Of cohesion, and of the tangents of friction and dilation.
  double divisor = 1;
  /// The plastic strain past which the ground hardens no more.
  double hardening_ends = std::numeric_limits<double>::infinity();
  /// The factors that leaching leaves.
  double stiffness = 1;
  double cohesion = 1;
};

/// A material's strength, with its softening, hardening and wetting. Without a law, the ground is elastic.
class Strength {
 public:
  struct Trial {
    Mandel stress;
    double plastic_strain = 0;
    Elasticity elasticity;
    Weakening weakening{};
    /// In plane stress, the sheet thickens or thins so that its third stress stays 0.
    bool is_sheet = false;
  };

  struct Return {
    Mandel stress;
    double plastic_strain = 0;
  };

  static Strength read(const Entry& table);
  static std::vector<KeySet> describe();
  /// The cohesion and the friction angle after submergence, where they differ.
  void set_wet(std::optional<double> cohesion, std::optional<double> friction);

  bool exists() const { return law_ != nullptr; }
  bool softens() const { return given_.residual_strain > 0; }
  Coulomb at(double plastic_strain, const Weakening& weakening) const;

  /// By backward Euler; empty if the trial stress is elastic. `slopes`, if given, gets the derivative with respect to
  /// it.
  std::optional<Return> returned(const Trial& trial, MandelMatrix* slopes = nullptr) const;
  /// The failure approach index: 0 under all-round pressure, 1 on the yield surface, and above 1 once softening.
  double approach(const Mandel& stress, double plastic_strain, const Weakening& weakening) const;

 private:
  struct PrincipalReturn : PrincipalStress {
    double plastic_strain;
  };

  bool is_elastic(const Vec3& stress, const Coulomb& strength) const;
  PrincipalReturn return_with(const Vec3& stress, double plastic_strain, const Trial& trial) const;
  PrincipalReturn return_solid(const Vec3& stress, const Trial& trial) const;
  PrincipalReturn return_sheet(const Vec3& stress, const Trial& trial) const;

  std::shared_ptr<const StrengthLaw> law_;
  GivenStrength given_;
  /// Dry and wet: as given, and what follows from it before any plastic strain.
  std::array<double, 2> frictions_{};
  std::array<Coulomb, 2> peaks_{};
};

}  // namespace talus
