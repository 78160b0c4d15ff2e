#include "output/csv_file.hpp"

#include <fmt/format.h>

#include <cmath>

#include "output/result_folder.hpp"

namespace talus {
namespace {

/// Names that a spreadsheet would take for formulas are refused when the case is read.
std::string cell(const std::string& text) {
  if (text.find_first_of(",\";") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + "\"";
}

}  // namespace

CsvFile::CsvFile(std::filesystem::path file, const std::vector<std::string>& header)
    : file_(std::move(file)), stream_(file_) {
  for (std::size_t i = 0; i < header.size(); ++i) stream_ << (i > 0 ? "," : "") << cell(header[i]);
  stream_ << '\n';
  flush();
}

void CsvFile::add_row(const std::string& label, const std::vector<double>& numbers) {
  std::string row = label.empty() ? "" : cell(label) + ",";
  for (const double number : numbers) row += std::isnan(number) ? "," : fmt::format("{},", number + 0.0);
  row.back() = '\n';
  stream_ << row;
}

void CsvFile::flush() {
  if (!stream_.flush()) fail_to_write(file_);
}

}  // namespace talus
