#include "formats/record.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <numeric>

#include "formats/bytes.hpp"
#include "formats/date_spelling.hpp"
#include "formats/encoding.hpp"
#include "formats/number_column.hpp"
#include "formats/peer.hpp"
#include "formats/text.hpp"
#include "formats/time_column.hpp"

namespace talus {
namespace {

using namespace formats;
using Columns = std::vector<std::size_t>;

Columns time_columns(const Table& table, const RecordRequest& request) {
  Columns columns;
  for (const std::string& name : request.time_columns) columns.push_back(table.column(name, "time"));
  if (!columns.empty()) return columns;
  const Columns& all = table.columns();
  columns.push_back(all.front());
  // A time of day beside the date is never the quantity.
  const Cells first_row = table.row_cells(0);
  const bool wants_clock =
      request.date_format.empty() || request.date_format.find_first_of(":HITR") != std::string::npos;
  if (wants_clock && all.size() > 2 && all[1] < first_row.size() && is_time_of_day(first_row[all[1]]) &&
      !contains(first_row[all[0]], ":") && spelled_date(first_row[all[0]])) {
    columns.push_back(all[1]);
  }
  return columns;
}

std::size_t value_column(const Table& table, const RecordRequest& request, const Columns& times) {
  const auto holds_time = [&](std::size_t column) {
    return std::find(times.begin(), times.end(), column) != times.end();
  };
  if (!request.value_column.empty()) {
    const std::size_t column = table.column(request.value_column, "column");
    if (!holds_time(column)) return column;
    throw InputError(table.place(0),
                     fmt::format("column {} would be both the time and the value", excerpt(request.value_column)),
                     "Name different columns with `time` and `column`");
  }
  const Columns& all = table.columns();
  const auto later = std::find_if_not(all.begin() + 1, all.end(), holds_time);
  if (later != all.end()) return *later;
  if (!holds_time(all.front())) return all.front();
  throw InputError(table.place(0), "the table has no column of values beside its times", "Add one");
}

std::vector<double> read_values(const Table& table, std::size_t column) {
  std::vector<double> values = number_column(table, column);
  for (double& value : values) {
    if (value == -999 || value == -9999) value = std::numeric_limits<double>::quiet_NaN();
  }
  return values;
}

/// Sorts the rows, and merges those that repeat a time without contradicting each other.
Record in_rising_order(const Table& table, const TimeColumn& time, const std::vector<double>& values) {
  std::vector<std::size_t> rows(table.rows());
  std::iota(rows.begin(), rows.end(), 0);
  std::stable_sort(rows.begin(), rows.end(),
                   [&](std::size_t a, std::size_t b) { return time.times[a] < time.times[b]; });
  Record record;
  record.dated = time.dated;
  for (const std::size_t row : rows) {
    if (record.times.empty() || record.times.back() != time.times[row]) {
      record.times.push_back(time.times[row]);
      record.values.push_back(values[row]);
      record.lines.push_back(table.line(row));
    } else if (std::isnan(record.values.back())) {
      record.values.back() = values[row];
      record.lines.back() = table.line(row);
    } else if (!std::isnan(values[row]) && values[row] != record.values.back()) {
      throw InputError(table.place(row),
                       fmt::format("the time {} has the value {} here and {} on line {}", excerpt(time.texts[row]),
                                   values[row], record.values.back(), record.lines.back()),
                       "Keep one row for each time, or name all the columns of the time with `time`");
    }
  }
  return record;
}

}  // namespace

Record read_record(const RecordRequest& request) {
  const std::string file = request.file.string();
  std::vector<std::string> names = request.time_columns;
  if (!request.value_column.empty()) names.push_back(request.value_column);
  const std::string text = decode_text(read_bytes(request.file), file, names);
  if (names.empty()) {
    if (std::optional<Record> accelerogram = parse_peer(text, file)) return std::move(*accelerogram);
  }
  const Table table(text, file, names);
  const Columns times = time_columns(table, request);
  const std::size_t values = value_column(table, request, times);
  const TimeColumn time = time_column(table, times, request.date_format);
  return in_rising_order(table, time, read_values(table, values));
}

}  // namespace talus
