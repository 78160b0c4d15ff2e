#pragma once

#include <optional>
#include "output/hdf5_file.hpp"

// The log of fields.h5 has a line for each of its groups, which tells where the arrays lie. HDF5 changes its own
// records in place, so a kill can leave the file unreadable; but the arrays never move, and the log finds them.

namespace talus {

/// The geometry of a grid, or its fields at an output time; or both, once fractures have grown.
struct FieldGroup {
  static constexpr long long geometry = -1;

  struct Array {
    std::string name;
    bool is_integer = false;
    Hdf5File::Extent extent;
  };

  bool is_of_fractures = false;
  /// Counts the output times from 0.
  long long output = geometry;
  double time = 0;
  /// Viewers show only one state for each time, so one that took no time is shown a little later.
  double shown_time = 0;
  std::vector<Array> arrays{};

  std::string path() const;

  /// Collective.
  template <class Number>
  void write(const std::string& name, const std::vector<Number>& values, int columns, Hdf5File& file) {
    arrays.push_back({name, std::is_integral_v<Number>, file.write(path() + "/" + name, values, columns)});
  }

  std::string line() const;
  /// Empty unless it is a line of the log.
  static std::optional<FieldGroup> parse(const std::string& line);
};

void append_to_log(const std::filesystem::path& log, const std::vector<FieldGroup>& groups);
/// Streams the log, as far as it is whole.
void read_log(const std::filesystem::path& log, const std::function<void(const FieldGroup&)>& visit);

/// Writes a group into `file` with the arrays that it has in `source`, and returns it as it lies there; or nothing, if
/// `source` is too short. Collective.
std::optional<FieldGroup> copy_group(const Ranks& ranks, const FieldGroup& group, const std::filesystem::path& source,
                                     Hdf5File& file);

}  // namespace talus
