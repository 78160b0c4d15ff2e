#include "material/permeability_law.hpp"

#include <algorithm>

#include "material/law_table.hpp"

namespace talus {
namespace {

void declare_keys(Keys& keys, PermeabilityLaw& law) { law.declare(keys); }

}  // namespace

double PermeabilityLaw::checked_porosity(const Entry& table, double porosity) {
  if (porosity <= 0 || porosity >= 1)
    table.fail("this law needs the material's porosity", "Give the material a `porosity` above 0 and below 1");
  return porosity;
}

PermeabilityLaws read_permeability_laws(const Entry& entry, double porosity) {
  PermeabilityLaws laws;
  std::vector<std::string> models;
  for (const Entry& table : entry.one_or_many()) {
    auto law = read_law<PermeabilityLaw>(table, "permeability model", declare_keys);
    const Entry& model = *table.find("model");
    if (std::ranges::count(models, model.text) > 0) model.fail("this law is listed twice", "Keep one of the two");
    models.push_back(model.text);
    law->resolve(table, porosity);
    laws.push_back(std::move(law));
  }
  std::stable_partition(laws.begin(), laws.end(), [](const auto& law) { return !law->needs().inertia; });
  return laws;
}

bool has_permeability_law(const std::vector<Material>& materials,
                          const std::function<bool(const PermeabilityLaw::Needs&)>& is_sought) {
  return std::ranges::any_of(materials, [&](const Material& material) {
    return std::ranges::any_of(material.permeability_laws,
                               [&](const auto& law) { return !is_sought || is_sought(law->needs()); });
  });
}

std::vector<KeySet> describe_permeability_laws() { return describe_laws<PermeabilityLaw>(declare_keys); }

}  // namespace talus
