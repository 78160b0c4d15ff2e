#include "output/field_files.hpp"

#include <fmt/format.h>

#include "output/hdf5_file.hpp"
#include "output/markup.hpp"
#include "output/result_folder.hpp"
#include "output/summary.hpp"

namespace talus {
namespace {

/// Viewers expect corners in right-handed order.
Simplex oriented(Simplex simplex) {
  auto& points = simplex.points;
  const Vec3 third = simplex.dimension == 3 ? points[3] - points[0] : Vec3::axis(2);
  if (dot(cross(points[1] - points[0], points[2] - points[0]), third) < 0) std::swap(points[0], points[1]);
  return simplex;
}

std::string data_item(const std::string& path, long long rows, std::size_t columns, const char* type) {
  return fmt::format(R"(<DataItem Format="HDF" NumberType="{}" Precision="8" Dimensions="{}{}">{}:{}</DataItem>)", type,
                     rows, columns > 1 ? fmt::format(" {}", columns) : "", FieldFiles::data_name, path);
}

}  // namespace

FieldFiles::FieldFiles(const Space& space, std::filesystem::path folder) : space_(space), folder_(std::move(folder)) {
  using enum ResultField;
  for (const ResultField field : result_fields(space.model())) {
    if (field == ux) arrays_.push_back({"displacement", {ux, uy, uz}});
    if (field == qx) arrays_.push_back({"flux", {qx, qy, qz}});
    if (field > uz && field < qx) arrays_.push_back({std::string(info(field).name), {field}});
  }
  if (space.model().any_stage(&StageType::Work::strength_reduction)) arrays_.push_back({"mechanism", {mx, my, mz}});
  const Cover& cover = space.cover();
  std::vector<long long> corners;
  std::vector<long long> regions;
  for (int element = 0; element < cover.owned_elements; ++element) {
    first_points_.push_back(points_.size());
    std::map<Vec3, long long> indices;
    for (const Simplex& piece : cover.pieces_of(element)) {
      const Simplex turned = oriented(piece);
      for (const Vec3& corner : turned.corners()) {
        const auto [found, is_new] = indices.try_emplace(corner, points_.size());
        if (is_new) points_.push_back(corner);
        corners.push_back(found->second);
      }
      regions.push_back(cover.elements[element].region);
    }
  }
  first_points_.push_back(points_.size());
  const Ranks& ranks = space.ranks();
  const long long offset = ranks.sum_before(std::ssize(points_));
  for (long long& corner : corners) corner += offset;
  total_points_ = std::llround(ranks.sum(static_cast<double>(points_.size())));
  total_pieces_ = std::llround(ranks.sum(static_cast<double>(regions.size())));
  std::vector<double> positions;
  for (const Vec3& point : points_) std::ranges::copy(space.position(point).components, std::back_inserter(positions));

  Hdf5File file(ranks, folder_ / data_name, Hdf5File::Mode::create);
  file.set_attribute("/", "format", results_format);
  file.write("/geometry/points", positions, 3);
  file.write("/geometry/cells", corners, cover.dimension + 1);
  file.write("/geometry/region", regions, 1);
  file.write("/geometry/rank", std::vector<long long>(regions.size(), ranks.rank()), 1);
  file.close();
}

void FieldFiles::add(double time, const FieldSampler& sampler) {
  std::vector<std::vector<double>> values(arrays_.size());
  space_.ranks().together([&] {
    for (int element = 0; element < space_.cover().owned_elements; ++element) {
      const auto points =
          std::span(points_).subspan(first_points_[element], first_points_[element + 1] - first_points_[element]);
      for (const FieldSample& sample : sampler.at_whole(element, points)) {
        for (std::size_t i = 0; i < arrays_.size(); ++i) {
          for (const ResultField field : arrays_[i].fields) values[i].push_back(sample[field]);
        }
      }
    }
  });
  const std::string group = fmt::format("/times/{}", times_.size());
  Hdf5File file(space_.ranks(), folder_ / data_name, Hdf5File::Mode::extend);
  for (std::size_t i = 0; i < arrays_.size(); ++i)
    file.write(group + "/" + arrays_[i].name, values[i], static_cast<int>(arrays_[i].fields.size()));
  file.set_attribute(group, "time", time);
  file.close();
  // Steady stages take no time, and a viewer shows only one state for each time.
  times_.push_back(times_.empty() || time > times_.back() ? time : times_.back() + std::max(1e-6, 1e-6 * time));
  space_.ranks().on_root([this] { write_index(); });
}

std::string FieldFiles::grid_text(std::size_t index) const {
  const int corners = space_.dimension() + 1;
  std::string text = fmt::format(
      "<Grid Name=\"model\" GridType=\"Uniform\">\n<Time Value=\"{}\"/>\n"
      "<Topology TopologyType=\"{}\" NumberOfElements=\"{}\">{}</Topology>\n<Geometry "
      "GeometryType=\"XYZ\">{}</Geometry>\n",
      times_[index], corners == 3 ? "Triangle" : "Tetrahedron", total_pieces_,
      data_item("/geometry/cells", total_pieces_, corners, "Int"),
      data_item("/geometry/points", total_points_, 3, "Float"));
  const auto add = [&text](const std::string& name, const char* kind, const char* centre, const std::string& item) {
    text += fmt::format("<Attribute Name=\"{}\" AttributeType=\"{}\" Center=\"{}\">{}</Attribute>\n", name, kind,
                        centre, item);
  };
  for (const std::string name : {"region", "rank"})
    add(name, "Scalar", "Cell", data_item("/geometry/" + name, total_pieces_, 1, "Int"));
  for (const auto& [name, fields] : arrays_) {
    add(name, fields.size() > 1 ? "Vector" : "Scalar", "Node",
        data_item(fmt::format("/times/{}/{}", index, name), total_points_, fields.size(), "Float"));
  }
  return text + "</Grid>\n";
}

void FieldFiles::write_index() const {
  std::string text = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n"
      "<Information Name=\"title\" Value=\"{}\"/>\n<Grid Name=\"times\" GridType=\"Collection\" "
      "CollectionType=\"Temporal\">\n",
      escaped(space_.model().title));
  for (std::size_t index = 0; index < times_.size(); ++index) text += grid_text(index);
  write_file(folder_ / index_name, text + "</Grid>\n</Domain>\n</Xdmf>\n");
}

}  // namespace talus
