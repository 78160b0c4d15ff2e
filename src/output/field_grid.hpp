#pragma once

#include "output/field_sampler.hpp"
#include "output/hdf5_file.hpp"

namespace talus {

/// The simplices of the ground or of the fractures in the field files. Each element or crack has points of its own, so
/// jumps stay sharp.
class FieldGrid {
 public:
  enum class Kind { ground, fractures };
  /// By array.
  using Values = std::vector<std::vector<double>>;

  /// Writes its geometry. Collective.
  FieldGrid(const Space& space, Kind kind, Hdf5File& file);

  Values sample(const FieldSampler& sampler) const;
  /// Collective.
  void write(std::size_t index, double time, const Values& values, Hdf5File& file) const;
  /// Its collection of times in XDMF.
  std::string index_text(const std::vector<double>& times, const char* data_name) const;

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
  /// In the HDF5 file.
  std::string group_;
  int corners_;
  std::vector<Array> arrays_;
  std::vector<std::string> labels_;
  /// Local, with the first of each owned element's or crack's, and the end of the last's.
  std::vector<Vec3> points_;
  std::vector<std::size_t> first_points_;
  long long total_points_ = 0;
  long long total_cells_ = 0;
};

}  // namespace talus
