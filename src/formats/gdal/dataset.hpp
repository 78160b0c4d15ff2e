#pragma once

#include <cpl_conv.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <filesystem>
#include <memory>
#include <string>

#include "formats/map_unit.hpp"

/// Calls a function of GDAL's C interface, with the type that its header declares. A Dataset must have been made.
#define TALUS_GDAL(function) (::talus::formats::gdal_function<decltype(function)>([] { return #function; }))

namespace talus::formats {

void* gdal_symbol(const char* name);

/// Each use passes a lambda of its own, and so looks its function up only once.
template <class Function, class Name>
Function* gdal_function(Name name) {
  static auto* const function = reinterpret_cast<Function*>(gdal_symbol(name()));
  return function;
}

/// A local file, open in one of GDAL's drivers. The first one loads the library. While it lives, GDAL prints nothing
/// and fetches nothing.
class Dataset {
 public:
  Dataset(const std::filesystem::path& file, const char* driver);

  /// Reads `text` in place of the file's own bytes. Its first `added_lines` are not the file's.
  Dataset(const std::filesystem::path& file, const char* driver, std::string text, int added_lines = 0);

  GDALDatasetH handle() const { return handle_.get(); }

  /// Throws an InputError with GDAL's last message.
  [[noreturn]] void fail() const;

  /// Fails if GDAL's last call did.
  void check() const;

 private:
  /// GDAL's settings for this thread, for as long as the file is open.
  struct Confinement {
    explicit Confinement(const std::string& file);
    Confinement(const Confinement&) = delete;
    Confinement& operator=(const Confinement&) = delete;
    ~Confinement();
  };
  using Handle = std::unique_ptr<void, void (*)(void*)>;

  void open(const std::string& path);

  std::string file_;
  const char* driver_;
  Confinement confinement_;
  std::string text_;
  int added_lines_ = 0;
  std::string memory_path_;
  Handle memory_file_{nullptr, nullptr};
  Handle handle_{nullptr, nullptr};
};

/// Metres if there is no reference system.
MapUnit map_unit(OGRSpatialReferenceH system);

}  // namespace talus::formats
