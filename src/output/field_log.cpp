#include "output/field_log.hpp"

#include <fmt/format.h>

#include <cstring>
#include <fstream>
#include <sstream>

#include "base/rendezvous.hpp"
#include "output/result_folder.hpp"

namespace talus {

std::string FieldGroup::path() const {
  return (is_of_fractures ? "/fractures" : "") + (output == geometry ? "/geometry" : fmt::format("/times/{}", output));
}

std::string FieldGroup::line() const {
  std::string text = fmt::format("{:d} {} {} {} {}", is_of_fractures, output, time, shown_time, arrays.size());
  for (const auto& [name, is_integer, extent] : arrays)
    text += fmt::format(" {} {:d} {} {} {}", name, is_integer, extent.rows, extent.columns, extent.first_byte);
  return text;
}

std::optional<FieldGroup> FieldGroup::parse(const std::string& line) {
  std::istringstream words(line);
  words.imbue(std::locale::classic());
  FieldGroup group;
  std::size_t count = 0;
  words >> group.is_of_fractures >> group.output >> group.time >> group.shown_time >> count;
  while (words && group.arrays.size() < count) {
    auto& [name, is_integer, extent] = group.arrays.emplace_back();
    words >> name >> is_integer >> extent.rows >> extent.columns >> extent.first_byte;
  }
  return words ? std::optional(group) : std::nullopt;
}

void append_to_log(const std::filesystem::path& log, const std::vector<FieldGroup>& groups) {
  std::ofstream stream(log, std::ios::app);
  for (const FieldGroup& group : groups) stream << group.line() << '\n';
  if (!stream.flush()) fail_to_write(log);
}

void read_log(const std::filesystem::path& log, const std::function<void(const FieldGroup&)>& visit) {
  std::ifstream stream(log);
  for (std::string line; read_whole_line(stream, line);) {
    const std::optional<FieldGroup> group = FieldGroup::parse(line);
    if (!group) return;
    visit(*group);
  }
}

std::optional<FieldGroup> copy_group(const Ranks& ranks, const FieldGroup& group, const std::filesystem::path& source,
                                     Hdf5File& file) {
  std::ifstream stream(source, std::ios::binary);
  std::vector<std::vector<double>> shares;
  for (const auto& [name, is_integer, extent] : group.arrays) {
    const Slabs slabs{extent.rows, ranks.size()};
    const auto row_bytes = static_cast<std::streamsize>(extent.columns * sizeof(double));
    std::vector<double>& values = shares.emplace_back(slabs.size(ranks.rank()) * extent.columns);
    stream.seekg(extent.first_byte + slabs.first(ranks.rank()) * row_bytes)
        .read(reinterpret_cast<char*>(values.data()), slabs.size(ranks.rank()) * row_bytes);
  }
  if (ranks.any(!stream)) return {};
  FieldGroup copy = group;
  copy.arrays.clear();
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const auto& [name, is_integer, extent] = group.arrays[i];
    std::vector<long long> integers(is_integer ? shares[i].size() : 0);
    if (!integers.empty()) std::memcpy(integers.data(), shares[i].data(), integers.size() * sizeof(long long));
    if (is_integer) {
      copy.write(name, integers, extent.columns, file);
    } else {
      copy.write(name, shares[i], extent.columns, file);
    }
  }
  file.set_attribute(copy.path(), "time", copy.time);
  return copy;
}

}  // namespace talus
