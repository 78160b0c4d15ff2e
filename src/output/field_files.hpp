#pragma once

#include "output/field_sampler.hpp"

namespace talus {

/// fields.h5 and fields.xdmf: every field on the true cut geometry. Each element has points of its own, so jumps
/// between regions and in stress stay sharp. All calls are collective.
class FieldFiles {
 public:
  static constexpr const char* data_name = "fields.h5";
  static constexpr const char* index_name = "fields.xdmf";

  FieldFiles(const Space& space, std::filesystem::path folder);

  void add(double time, const FieldSampler& sampler);

 private:
  /// Result fields that are written as one array.
  struct Array {
    std::string name;
    std::vector<ResultField> fields;
  };

  std::string grid_text(std::size_t index) const;
  void write_index() const;

  const Space& space_;
  std::filesystem::path folder_;
  std::vector<Array> arrays_;
  /// Local, with the first of each owned element's and the end of the last's.
  std::vector<Vec3> points_;
  std::vector<std::size_t> first_points_;
  long long total_points_ = 0;
  long long total_pieces_ = 0;
  std::vector<double> times_;
};

}  // namespace talus
