#pragma once

#include <memory>

#include "material/material.hpp"

namespace talus {

/// Makes materials from tables that differ in only a few members, far faster than Material::read would.
class MaterialVariants {
 public:
  /// `fixed` is a table of the members that stay.
  MaterialVariants(const Entry& fixed, const MaterialNeeds& needs);

  /// `changed` is a table of the other members of `table`. Throws InputError.
  Material read(const Entry& table, const Entry& changed);

 private:
  struct Reader;

  std::shared_ptr<Reader> reader_;
};

}  // namespace talus
