#pragma once

#include "base/archive.hpp"
#include "output/field_log.hpp"
#include "output/field_sampler.hpp"
#include "output/point_order.hpp"

namespace talus {

/// The simplices of the ground or of the fractures in the field files. Each element or crack has points of its own, so
/// jumps stay sharp.
class FieldGrid {
 public:
  enum class Kind { ground, fractures };
  /// By array.
  using Values = std::vector<std::vector<double>>;

  /// Collective.
  FieldGrid(const Space& space, Kind kind);

  /// Only until the cells are released. Collective.
  FieldGroup write_geometry(Hdf5File& file, FieldGroup group = {}) const;
  void release_cells() { cells_ = {}; }

  Values sample(const FieldSampler& sampler) const;
  /// `group` gives the output and its time. Collective.
  FieldGroup write(FieldGroup group, Values values, Hdf5File& file) const;

  /// The rows of its points. Returns false if those that it loads are for other points. Collective.
  bool serialize_order(Archive& archive);

 private:
  /// Result fields that are written as one array.
  struct Array {
    std::string name;
    std::vector<ResultField> fields;
  };

  /// The corners of the simplices, and some numbers for each simplex.
  struct Cells {
    std::vector<long long> corners;
    std::map<std::string, std::vector<long long>> labels;
  };

  Cells lay_out_ground();
  Cells lay_out_fractures();

  const Space& space_;
  Kind kind_;
  int corners_;
  std::vector<Array> arrays_;
  /// Local, with the first of each owned element's or crack's, and the end of the last's.
  std::vector<Vec3> points_;
  std::vector<std::size_t> first_points_;
  Cells cells_;
  PointOrder order_;
};

}  // namespace talus
