#include "output/field_index.hpp"
#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <fstream>

#include "output/markup.hpp"
#include "output/result_folder.hpp"

namespace talus {
namespace {

/// The XML parser of the viewers refuses a text of over 10 MB, blank or not.
constexpr std::streamoff most_room = 8 << 20;
constexpr std::string_view end_of_times = "</Grid>\n";
constexpr std::string_view end_of_file = "</Domain>\n</Xdmf>\n";

}  // namespace

std::string FieldIndex::grid_text(const FieldGroup& group) const {
  const auto data_item = [this](const FieldGroup& owner, const FieldGroup::Array& array) {
    return fmt::format(R"(<DataItem Format="HDF" NumberType="{}" Precision="8" Dimensions="{}{}">{}:{}/{}</DataItem>)",
                       array.is_integer ? "Int" : "Float", array.extent.rows,
                       array.extent.columns > 1 ? fmt::format(" {}", array.extent.columns) : "", data_name_,
                       owner.path(), array.name);
  };
  const bool has_geometry = !group.arrays.empty() && group.arrays[0].name == "points";
  const FieldGroup& geometry = has_geometry ? group : geometries_.at(group.is_of_fractures ? 1 : 0);
  const FieldGroup::Array& points = geometry.arrays.at(0);
  const FieldGroup::Array& cells = geometry.arrays.at(1);
  const std::array topologies{R"("Polyline" NodesPerElement="2")", R"("Triangle")", R"("Tetrahedron")"};
  std::string text = fmt::format(
      "<Grid Name=\"{}\" GridType=\"Uniform\">\n<Time Value=\"{}\"/>\n"
      "<Topology TopologyType={} NumberOfElements=\"{}\">{}</Topology>\n<Geometry "
      "GeometryType=\"XYZ\">{}</Geometry>\n",
      group.is_of_fractures ? "fractures" : "model", group.shown_time, topologies.at(cells.extent.columns - 2),
      cells.extent.rows, data_item(geometry, cells), data_item(geometry, points));
  const auto add = [&](const FieldGroup& owner, const FieldGroup::Array& array, const char* centre) {
    text += fmt::format("<Attribute Name=\"{}\" AttributeType=\"{}\" Center=\"{}\">{}</Attribute>\n", array.name,
                        array.extent.columns > 1 ? "Vector" : "Scalar", centre, data_item(owner, array));
  };
  for (const FieldGroup::Array& label : std::span(geometry.arrays).subspan(2)) {
    if (label.is_integer) add(geometry, label, "Cell");
  }
  for (const FieldGroup::Array& array : std::span(group.arrays).subspan(has_geometry ? 2 : 0)) {
    if (!array.is_integer) add(group, array, "Node");
  }
  return text + "</Grid>\n";
}

void FieldIndex::rewrite(std::streamoff room) {
  geometries_.clear();
  ends_.clear();
  bool has_output = false;
  read_log(log_, [&](const FieldGroup& group) {
    if (group.output == FieldGroup::geometry) geometries_.push_back(group);
    has_output = group.output != FieldGroup::geometry;
  });
  room_ = geometries_.size() > 1 && has_output ? room : 0;
  if (!has_output) {
    std::filesystem::remove(file_);
    return;
  }
  write_file(file_, [this](std::ostream& stream) {
    stream << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n"
           << "<Information Name=\"title\" Value=\"" << escaped(title_) << "\"/>\n";
    for (const FieldGroup& geometry : geometries_) {
      stream << fmt::format("<Grid Name=\"{}\" GridType=\"Collection\" CollectionType=\"Temporal\">\n",
                            geometry.is_of_fractures ? "fracture_times" : "times");
      read_log(log_, [&](const FieldGroup& group) {
        if (group.output != FieldGroup::geometry && group.is_of_fractures == geometry.is_of_fractures)
          stream << grid_text(group);
      });
      ends_.push_back(stream.tellp());
      std::fill_n(std::ostreambuf_iterator(stream), geometry.is_of_fractures ? 0 : room_, ' ');
      stream << end_of_times;
    }
    stream << end_of_file;
  });
}

void FieldIndex::add(const std::vector<FieldGroup>& groups) {
  if (ends_.empty()) return rewrite();
  std::fstream stream(file_, std::ios::in | std::ios::out | std::ios::binary);
  for (std::size_t grid = 0; grid < groups.size(); ++grid) {
    std::string text = grid_text(groups[grid]);
    const auto length = std::ssize(text);
    const bool is_last = grid + 1 == groups.size();
    if (!stream || (!is_last && length > room_)) return rewrite(std::min(ends_[0], most_room));
    if (is_last) text.append(end_of_times).append(end_of_file);
    if (!stream.seekp(ends_[grid]).write(text.data(), std::ssize(text)).flush()) fail_to_write(file_);
    ends_[grid] += length;
    room_ -= is_last ? 0 : length;
  }
}

void FieldIndex::finish() {
  if (room_ > 0) rewrite();
}

}  // namespace talus
