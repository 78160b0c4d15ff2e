#pragma once

#include <hdf5.h>

#include <filesystem>

#include "base/ranks.hpp"

namespace talus {

/// An HDF5 file that all ranks write together. It is open only while this lives, so that other programs can read it in
/// between. All calls are collective.
class Hdf5File {
 public:
  enum class Mode { create, extend };

  Hdf5File(const Ranks& ranks, std::filesystem::path path, Mode mode);
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;
  ~Hdf5File();

  /// Writes a table whose rows are the ranks' in their order. Groups on the way are made.
  void write(const std::string& name, const std::vector<double>& values, int columns);
  void write(const std::string& name, const std::vector<long long>& values, int columns);
  void set_attribute(const std::string& object, const std::string& name, double value);
  /// Reports what closing it silently would not.
  void close();

 private:
  void write(const std::string& name, const void* values, std::size_t count, int columns, hid_t type);
  void require(bool succeeded) const;

  const Ranks& ranks_;
  std::filesystem::path path_;
  hid_t file_ = H5I_INVALID_HID;
};

}  // namespace talus
