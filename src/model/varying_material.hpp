#pragma once

#include <functional>
#include <unordered_map>

#include "material/material_variants.hpp"
#include "model/case.hpp"

namespace talus {

/// The most keys of different names that may vary in one case.
inline constexpr int most_varying_names = 8;

/// A material some of whose keys are functions of position, in the case's coordinates.
struct VaryingMaterial {
  struct Property {
    /// The members that lead to it from the material's table, by index.
    std::vector<std::size_t> path;
    /// Under which probes read it.
    std::string name;
    std::function<double(const Vec3&)> value;
  };

  VaryingMaterial(const Case& model, int index, Entry table, std::vector<Property> properties);

  int index() const { return index_; }
  const std::vector<Property>& properties() const { return properties_; }
  /// Throws InputError if the values there are not possible.
  Material at(const Vec3& position) const;
  /// The same, made only once for each position.
  const Material& kept_at(const Vec3& position) const;
  bool varies_in_weight() const;

 private:
  struct PositionHash {
    std::size_t operator()(const Vec3& position) const;
  };

  Material read(const Vec3& position, bool says_where) const;

  int index_;
  int dimension_;
  Material given_;
  std::vector<Property> properties_;
  /// The last table that was read, and its members that vary.
  mutable Entry table_;
  mutable Entry changed_;
  mutable MaterialVariants variants_;
  mutable std::unordered_map<Vec3, Material, PositionHash> kept_;
};

/// Lets a key such as "material.rock.strength.cohesion" follow `value`, which gives it as a bare number would. `root`
/// is the entries that `model` was read from. Throws InputError for a key that cannot vary in space.
void vary_material(Case& model, const Entry& root, const std::string& key,
                   std::function<double(const Vec3& position)> value);

/// Null if the material with this index is the same everywhere.
const VaryingMaterial* find_varying(const Case& model, int material);
/// Of the varying keys, each once.
std::vector<std::string> varying_names(const Case& model);

}  // namespace talus
