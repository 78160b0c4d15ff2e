#include "output/csv_file.hpp"
#include <algorithm>

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "output/result_folder.hpp"

namespace talus {
namespace {

std::vector<std::string> cells_of(std::vector<std::string> texts) {
  std::ranges::transform(texts, texts.begin(), csv_cell);
  return texts;
}

/// They keep their quotes.
std::vector<std::string> split_cells(const std::string& line) {
  std::vector<std::string> cells(1);
  bool is_quoted = false;
  for (const char letter : line) {
    is_quoted = is_quoted != (letter == '"');
    if (letter == ',' && !is_quoted) {
      cells.emplace_back();
    } else {
      cells.back() += letter;
    }
  }
  return cells;
}

}  // namespace

std::string csv_cell(const std::string& text) {
  if (text.find_first_of(",\";\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter == '\n' ? ' ' : letter);
  return quoted + "\"";
}

CsvFile::CsvFile(std::filesystem::path file, const std::vector<std::string>& header)
    : file_(std::move(file)), stream_(file_), places_(header.size()) {
  std::iota(places_.begin(), places_.end(), 0);
  stream_ << fmt::format("{}\n", fmt::join(cells_of(header), ","));
  flush();
}

CsvFile::CsvFile(std::filesystem::path file, const std::vector<std::string>& header, const Mark& mark)
    : file_(std::move(file)) {
  std::string first_line;
  std::ifstream old(file_);
  std::vector<std::string> columns =
      read_whole_line(old, first_line) ? split_cells(first_line) : std::vector<std::string>();
  const std::size_t old_columns = columns.size();
  const std::vector<std::string> wanted = cells_of(header);
  for (const std::string& name : wanted) {
    if (std::ranges::count(columns, name) == 0) columns.push_back(name);
  }
  for (const std::string& name : columns) {
    const auto found = std::ranges::find(wanted, name);
    places_.push_back(found == wanted.end() ? -1 : static_cast<int>(found - wanted.begin()));
  }
  const std::uintmax_t bytes = count_rows(mark);
  if (columns.size() > old_columns) {
    widen(columns, columns.size() - old_columns);
  } else {
    std::error_code problem;
    std::filesystem::resize_file(file_, bytes, problem);
    if (problem) fail_to_write(file_);
  }
  stream_.open(file_, std::ios::app);
  flush();
}

std::uintmax_t CsvFile::count_rows(const Mark& mark) {
  std::ifstream old(file_);
  std::string line;
  std::uintmax_t bytes = read_whole_line(old, line) ? line.size() + 1 : 0;
  for (; rows_ < mark.rows && read_whole_line(old, line); ++rows_) {
    // A file that was once found short has later rows before the mark.
    const std::vector<std::string> cells = split_cells(line);
    if (cells.size() < 2 || std::strtod(cells[1].c_str(), nullptr) > mark.time) break;
    bytes += line.size() + 1;
  }
  return bytes;
}

void CsvFile::widen(const std::vector<std::string>& columns, std::size_t added) {
  write_file(file_, [&](std::ostream& wider) {
    std::ifstream old(file_);
    std::string line;
    std::getline(old, line);
    wider << fmt::format("{}\n", fmt::join(columns, ","));
    for (long long row = 0; row < rows_ && std::getline(old, line); ++row)
      wider << line << std::string(added, ',') << '\n';
  });
}

void CsvFile::add_row(const std::string& label, const std::vector<double>& numbers) {
  const int first_number = label.empty() ? 0 : 1;
  std::string row;
  for (const int place : places_) {
    if (place == 0 && first_number > 0) row += csv_cell(label);
    if (place >= first_number && !std::isnan(numbers.at(place - first_number)))
      row += fmt::format("{}", numbers[place - first_number] + 0.0);
    row += ',';
  }
  row.back() = '\n';
  stream_ << row;
  ++rows_;
}

void CsvFile::flush() {
  if (!stream_.flush()) fail_to_write(file_);
}

}  // namespace talus
