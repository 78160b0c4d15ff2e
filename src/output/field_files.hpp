#pragma once

#include "output/field_grid.hpp"

namespace talus {

/// fields.h5 and fields.xdmf: every field on the true cut geometry, and on the fractures. All calls are collective.
class FieldFiles {
 public:
  static constexpr const char* data_name = "fields.h5";
  static constexpr const char* index_name = "fields.xdmf";

  FieldFiles(const Space& space, std::filesystem::path folder);

  void add(double time, const FieldSampler& sampler);

 private:
  void write_index() const;

  const Space& space_;
  std::filesystem::path folder_;
  std::vector<FieldGrid> grids_;
  std::vector<double> times_;
};

}  // namespace talus
