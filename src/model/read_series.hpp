#pragma once

#include <filesystem>

#include "model/series.hpp"
#include "talus/base/keys.hpp"

namespace talus {

struct SeriesContext {
  std::filesystem::path folder{};
  /// The date of time 0, in seconds since 1970-01-01.
  std::optional<double> start{};
};

/// A series, and what is wrong with it for a run that reaches into its gaps. That shows once the stages are read.
struct ReadSeries {
  /// A stretch of time for which the file has no value.
  struct Gap {
    double from;
    double to;
    InputError error;
  };

  Series series;
  std::vector<Gap> gaps;

  void require_until(double end) const;
};

ReadSeries read_series(const Entry& table, const SeriesContext& context);
std::vector<KeyInfo> describe_series();

/// The file that a key names, which must exist.
std::filesystem::path existing_file(const Entry& name, const std::filesystem::path& folder);

}  // namespace talus
