#pragma once

#include <string>
#include <vector>

#include "formats/table.hpp"

namespace talus::formats {

struct TimeColumn {
  std::vector<double> times;       ///< dated: seconds since 1970-01-01; otherwise the table's numbers
  std::vector<std::string> texts;  ///< as written, for messages
  bool dated = false;
};

/// The time of each row, from one column or from several joined by spaces. An empty `date_format` is detected.
TimeColumn time_column(const Table& table, std::vector<std::size_t> columns, const std::string& date_format);

}  // namespace talus::formats
