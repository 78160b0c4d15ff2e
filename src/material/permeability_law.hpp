#pragma once

#include <memory>

#include "material/material.hpp"
#include "talus/base/dual.hpp"
#include "talus/base/registry.hpp"

namespace talus {

/// A factor on the permeability as given. Each law declares its keys in its own file, and registers by name.
class PermeabilityLaw {
 public:
  using Number = Dual<9>;

  /// The means over an element. Stresses are effective, and positive in tension unless they say otherwise.
  struct Ground {
    Number volume_strain{};
    Number mean_stress{};
    /// The greatest principal one, positive in compression.
    Number compression{};
    /// The mean and the root of J2 of the stress that this strain would make if nothing yielded.
    Number elastic_mean{};
    Number elastic_shear{};
    Number temperature{};
    /// The hydraulic gradient that would drive the water's flow in saturated ground.
    Number gradient{};
    /// The fluid's density, times the ground's mobility along its flow, times its flux by Darcy's law (m).
    Number inertia{};
    /// What the law kept at the end of the last step; at first 0.
    double memory = 0;
    /// The time since then (s).
    double step = 0;
  };

  struct Response {
    Number factor;
    double memory = 0;
  };

  /// What it reads of the ground.
  struct Needs {
    bool skeleton = false;
    bool flow = false;
    /// Such a law comes after the others, and is not the ground's own permeability.
    bool inertia = false;
    /// The name of what it keeps, or null. Results show it if a field has that name.
    const char* memory = nullptr;
  };

  virtual ~PermeabilityLaw() = default;

  virtual void declare(Keys& keys) = 0;
  /// Once its keys are read. The porosity is the material's, or 0 if it has none. Throws InputError.
  virtual void resolve(const Entry& /*table*/, double /*porosity*/) {}
  virtual Needs needs() const = 0;
  virtual Response at(const Ground& ground) const = 0;

 protected:
  /// No iterate overflows with an exponent up to this.
  static constexpr double greatest_exponent = 50;

  static Number bounded_exp(const Number& exponent) {
    return exp(std::abs(exponent.value) <= greatest_exponent ? exponent
                                                             : std::copysign(greatest_exponent, exponent.value));
  }
  /// Refuses a porosity that is not between 0 and 1.
  static double checked_porosity(const Entry& table, double porosity);
};

/// Their factors multiply.
using PermeabilityLaws = std::vector<std::shared_ptr<const PermeabilityLaw>>;

/// Of a table, or a list of them.
PermeabilityLaws read_permeability_laws(const Entry& entry, double porosity);
std::vector<KeySet> describe_permeability_laws();
/// Whether any of the materials has a law; with `is_sought`, one whose needs it accepts.
bool has_permeability_law(const std::vector<Material>& materials,
                          const std::function<bool(const PermeabilityLaw::Needs&)>& is_sought = {});

}  // namespace talus
