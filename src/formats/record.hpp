#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace talus {

/// Which columns of a table hold a quantity against time.
struct RecordRequest {
  std::filesystem::path file{};
  std::vector<std::string> time_columns{};  ///< header names, joined; none: the first column
  std::string value_column{};               ///< a header name; empty: the second column
  std::string date_format{};                ///< strftime style; empty: detect it
};

/// A quantity against time as its file gives it, in rising order and with each time once.
struct Record {
  std::vector<double> times;   ///< dated: seconds since 1970-01-01; otherwise the file's numbers
  std::vector<double> values;  ///< NaN where missing
  std::vector<int> lines;      ///< of each row in the file
  bool dated = false;
  bool accelerogram = false;  ///< a PEER record: seconds and g
};

/// Reads a delimited table or a PEER accelerogram.
Record read_record(const RecordRequest& request);

}  // namespace talus
