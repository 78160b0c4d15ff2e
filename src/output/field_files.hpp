#pragma once

#include "output/field_grid.hpp"
#include "output/field_index.hpp"

namespace talus {

/// fields.h5 and fields.xdmf: every field on the true cut geometry, and on the fractures. All calls are collective.
class FieldFiles {
 public:
  static constexpr const char* data_name = "fields.h5";
  static constexpr const char* index_name = "fields.xdmf";
  /// Those two, and the hidden ones that go with them.
  static std::vector<std::string> file_names();

  FieldFiles(const Space& space, std::filesystem::path folder);

  /// Leaves the files with the outputs up to the checkpoint that was loaded, or with none. Returns whether it found all
  /// of those.
  bool open();
  /// Once fractures have grown, `whole` is another space than the first, and each output brings its own geometry.
  void add(double time, const Space& whole, const FieldSampler& sampler);
  void finish();

  /// Loading comes before open(); saving forces the files onto the disk.
  void serialize(Archive& archive);

 private:
  /// Changes whenever fields.h5 or its log do.
  std::string stamp() const;
  /// Returns the number of groups that it took over from the old file.
  long long write_anew();
  long long copy_outputs(Hdf5File& file) const;

  const Space& space_;
  std::filesystem::path folder_;
  std::vector<FieldGrid> grids_;
  /// On the root.
  FieldIndex index_;
  long long outputs_ = 0;
  double shown_time_ = 0;
  // Of the checkpoint: the outputs that can be kept, and the files as they were then.
  long long resumed_outputs_ = 0;
  std::string resumed_stamp_;
};

}  // namespace talus
