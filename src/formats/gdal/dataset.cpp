#ifdef TALUS_GDAL_LIBRARY

#include "formats/gdal/dataset.hpp"

#include <cpl_http.h>
#include <dlfcn.h>
#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "formats/gdal.hpp"
#include "formats/text.hpp"
#include "talus/base/error.hpp"

namespace talus::formats {
namespace {

constexpr std::array<std::pair<const char*, const char*>, 3> settings{{
    {"DXF_ENCODING", "UTF-8"},  // the text is decoded beforehand
    {"OGR_ARC_STEPSIZE", "2"},  // degrees
    {"GTIFF_POINT_GEO_IGNORE", "NO"},
}};

struct Library {
  void* handle = nullptr;
  std::string failure;
};

/// RTLD_LOCAL keeps the serial HDF5 that GDAL brings out of the process's own symbols.
Library load() {
  void* handle = dlopen(TALUS_GDAL_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
  if (handle == nullptr) return {nullptr, dlerror()};
  for (const char* name : {"GDALRegister_GTiff", "RegisterOGRDXF", "RegisterOGRShape", "RegisterOGRGeoJSON"}) {
    if (void* registration = dlsym(handle, name)) reinterpret_cast<void (*)()>(registration)();
  }
  return {handle, {}};
}

const Library& library() {
  static const Library loaded = load();
  return loaded;
}

/// A GeoJSON file may give its reference system as a link, which GDAL would follow.
CPLHTTPResult* refuse_fetch(const char* /*url*/, CSLConstList /*options*/, GDALProgressFunc /*progress*/,
                            void* /*progress_data*/, CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/,
                            void* /*data*/) {
  auto* result = static_cast<CPLHTTPResult*>(TALUS_GDAL(CPLCalloc)(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  return result;
}

}  // namespace

bool built_with_gdal() { return true; }

void* gdal_symbol(const char* name) {
  void* symbol = dlsym(library().handle, name);
  if (symbol == nullptr) throw Error(fmt::format("{} lacks {}. Build Talus again.", TALUS_GDAL_LIBRARY, name));
  return symbol;
}

Dataset::Confinement::Confinement(const std::string& file) {
  if (library().handle == nullptr) {
    throw InputError({file}, fmt::format("GDAL, which reads this format, cannot be loaded ({})", library().failure),
                     "Install it on this machine, or give the data as an .asc or CSV file");
  }
  TALUS_GDAL(CPLPushErrorHandler)(TALUS_GDAL(CPLQuietErrorHandler));
  TALUS_GDAL(CPLErrorReset)();
  TALUS_GDAL(CPLHTTPPushFetchCallback)(refuse_fetch, nullptr);
  for (const auto& [key, value] : settings) TALUS_GDAL(CPLSetThreadLocalConfigOption)(key, value);
}

Dataset::Confinement::~Confinement() {
  for (const auto& setting : settings) TALUS_GDAL(CPLSetThreadLocalConfigOption)(setting.first, nullptr);
  TALUS_GDAL(CPLHTTPPopFetchCallback)();
  TALUS_GDAL(CPLPopErrorHandler)();
}

Dataset::Dataset(const std::filesystem::path& file, const char* driver)
    : file_(file.string()), driver_(driver), confinement_(file_) {
  // GDAL takes names that start with "/vsi" or a scheme as addresses.
  open("/." + std::filesystem::absolute(file).string());
}

Dataset::Dataset(const std::filesystem::path& file, const char* driver, std::string text, int added_lines)
    : file_(file.string()),
      driver_(driver),
      confinement_(file_),
      text_(std::move(text)),
      added_lines_(added_lines),
      memory_path_(fmt::format("/vsimem/talus-{}.{}", static_cast<const void*>(this), lower(driver))) {
  auto* bytes = reinterpret_cast<GByte*>(text_.data());
  TALUS_GDAL(VSIFCloseL)(TALUS_GDAL(VSIFileFromMemBuffer)(memory_path_.c_str(), bytes, text_.size(), FALSE));
  memory_file_ = Handle(memory_path_.data(), [](void* path) { TALUS_GDAL(VSIUnlink)(static_cast<char*>(path)); });
  open(memory_path_);
}

void Dataset::open(const std::string& path) {
  const std::array<const char*, 2> drivers{driver_, nullptr};
  handle_ = Handle(TALUS_GDAL(GDALOpenEx)(path.c_str(), GDAL_OF_READONLY, drivers.data(), nullptr, nullptr),
                   [](void* dataset) {
                     TALUS_GDAL(GDALClose)
                     (dataset);
                   });
  if (!handle_) fail();
  TALUS_GDAL(CPLErrorReset)();
}

void Dataset::fail() const {
  std::string reason(trim(TALUS_GDAL(CPLGetLastErrorMsg)()));
  Place place{file_};
  constexpr std::string_view dxf_error = "error at line ";
  if (const std::size_t at = reason.find(dxf_error); at != std::string::npos) {
    std::from_chars(reason.data() + at + dxf_error.size(), reason.data() + reason.size(), place.line);
    // At the end of the text GDAL counts on.
    place.line = std::min(place.line, static_cast<int>(std::count(text_.begin(), text_.end(), '\n'))) - added_lines_;
    reason = "it is damaged or cut short here";
  }
  std::replace(reason.begin(), reason.end(), '\n', ' ');
  throw InputError(place,
                   fmt::format("GDAL cannot read it as {}{}", driver_, reason.empty() ? "" : " (" + reason + ")"),
                   "Copy or export it again, in full");
}

void Dataset::check() const {
  if (TALUS_GDAL(CPLGetLastErrorType)() >= CE_Failure) fail();
}

MapUnit map_unit(OGRSpatialReferenceH system) {
  if (system == nullptr) return MapUnit::metres;
  if (TALUS_GDAL(OSRIsGeographic)(system) != 0) return MapUnit::degrees;
  constexpr double foot = 0.3048;
  return std::abs(TALUS_GDAL(OSRGetLinearUnits)(system, nullptr) - foot) < 1e-3 ? MapUnit::feet : MapUnit::metres;
}

}  // namespace talus::formats

#endif
