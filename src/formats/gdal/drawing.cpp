#ifdef TALUS_GDAL_LIBRARY

#include <fmt/core.h>

#include <charconv>

#include "formats/bytes.hpp"
#include "formats/encoding.hpp"
#include "formats/gdal.hpp"
#include "formats/gdal/dataset.hpp"
#include "formats/limits.hpp"
#include "formats/scanner.hpp"
#include "formats/text.hpp"
#include "talus/base/error.hpp"

namespace talus::formats {
namespace {

using Feature = std::unique_ptr<void, void (*)(OGRFeatureH)>;

/// Empty if the feature has no such field, in any case.
std::string field(const Feature& feature, const char* name) {
  const int index = TALUS_GDAL(OGR_F_GetFieldIndex)(feature.get(), name);
  return index < 0 ? "" : TALUS_GDAL(OGR_F_GetFieldAsString)(feature.get(), index);
}

/// Older DXF files spell the letters that their code page lacks as \U+XXXX.
std::string without_escapes(std::string name) {
  for (std::size_t at = 0; (at = name.find("\\U+", at)) != std::string::npos && at + 7 <= name.size(); ++at) {
    unsigned code = 0;
    const char* end = name.data() + at + 7;
    if (std::from_chars(end - 4, end, code, 16).ptr != end || code < 0x80) continue;
    const auto byte = [&](unsigned mark, int shift) { return static_cast<char>(mark | (code >> shift & 0x3F)); };
    name.replace(at, 7,
                 code < 0x800 ? std::string{byte(0xC0, 6), byte(0x80, 0)}
                              : std::string{byte(0xE0, 12), byte(0x80, 6), byte(0x80, 0)});
  }
  return name;
}

bool is_annotation(const Feature& feature) {
  const std::string classes = field(feature, "SubClasses");
  return contains(classes, "Dimension") || contains(classes, "Leader") || field(feature, "PaperSpace") == "1";
}

/// Adds the lines and rings of a geometry as strokes like `style`, and returns how many points they have.
std::size_t add_strokes(OGRGeometryH whole, const Stroke& style, std::vector<Stroke>& strokes) {
  std::size_t added = 0;
  for (std::vector<OGRGeometryH> pending{whole}; !pending.empty();) {
    OGRGeometryH geometry = pending.back();
    pending.pop_back();
    if (geometry == nullptr) continue;
    if (TALUS_GDAL(OGR_GT_Flatten)(TALUS_GDAL(OGR_G_GetGeometryType)(geometry)) != wkbLineString) {
      for (int part = TALUS_GDAL(OGR_G_GetGeometryCount)(geometry); part-- > 0;) {
        pending.push_back(TALUS_GDAL(OGR_G_GetGeometryRef)(geometry, part));
      }
    } else if (const int count = TALUS_GDAL(OGR_G_GetPointCount)(geometry); count > 1) {
      std::vector<Vec3>& points = strokes.emplace_back(style).points;
      points.resize(count);
      for (int i = 0; i < count; ++i)
        TALUS_GDAL(OGR_G_GetPoint)(geometry, i, &points[i][0], &points[i][1], &points[i][2]);
      added += count;
    }
  }
  return added;
}

/// The sections that simple exporters leave out. Without them GDAL takes the text for Latin-1, or refuses its blocks.
std::string missing_sections(std::string_view dxf) {
  Scanner scanner(dxf, {});
  while (!scanner.at_end() && scanner.word() != "SECTION") continue;
  scanner.word();
  const std::string_view first = scanner.word();
  const std::string header = "0\nSECTION\n2\nHEADER\n0\nENDSEC\n";
  if (first == "BLOCKS" || first == "ENTITIES") return header + "0\nSECTION\n2\nTABLES\n0\nENDSEC\n";
  return first == "TABLES" ? header : "";
}

Dataset open_dxf(const std::filesystem::path& file, std::string_view dxf) {
  std::string text = missing_sections(dxf);
  const auto added_lines = static_cast<int>(std::count(text.begin(), text.end(), '\n'));
  // GDAL does not know a keyword that has blanks after it.
  while (!dxf.empty()) text.append(trim(take_line(dxf))).push_back('\n');
  return {file, "DXF", std::move(text), added_lines};
}

Drawing read_features(const Dataset& dataset, const std::filesystem::path& file) {
  OGRLayerH layer = TALUS_GDAL(GDALDatasetGetLayer)(dataset.handle(), 0);
  if (layer == nullptr) dataset.fail();
  Drawing drawing;
  drawing.unit = map_unit(TALUS_GDAL(OGR_L_GetSpatialRef)(layer));
  TALUS_GDAL(CPLErrorReset)();
  std::size_t points = 0;
  while (const Feature feature{TALUS_GDAL(OGR_L_GetNextFeature)(layer), TALUS_GDAL(OGR_F_Destroy)}) {
    Stroke style{{}, without_escapes(field(feature, "layer")), contains(field(feature, "SubClasses"), "Hatch")};
    if (style.layer.empty()) style.layer = field(feature, "name");
    if (style.layer.empty()) style.layer = file.stem().string();
    OGRGeometryH geometry = is_annotation(feature) ? nullptr : TALUS_GDAL(OGR_F_GetGeometryRef)(feature.get());
    points += std::max<std::size_t>(add_strokes(geometry, style, drawing.strokes), 1);
    if (points > limits::drawing_points) {
      throw InputError({file.string()},
                       fmt::format("the drawing has more than the limit of {} points", limits::drawing_points),
                       "Save the outline in a file of its own");
    }
  }
  dataset.check();
  return drawing;
}

}  // namespace

Drawing read_drawing(const std::filesystem::path& file, DrawingFormat format, const std::string& wanted_layer) {
  if (format == DrawingFormat::shapefile) return read_features(Dataset(file, "ESRI Shapefile"), file);
  std::string text = decode_text(read_bytes(file), file.string(), {wanted_layer});
  if (format == DrawingFormat::geojson) return read_features(Dataset(file, "GeoJSON", std::move(text)), file);
  return read_features(open_dxf(file, text), file);
}

}  // namespace talus::formats

#endif
