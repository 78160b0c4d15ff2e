#include "formats/delimited.hpp"

#include <fmt/core.h>

#include "formats/date_spelling.hpp"
#include "formats/limits.hpp"
#include "formats/number_spelling.hpp"
#include "formats/text.hpp"
#include "talus/base/error.hpp"

namespace talus::formats {
namespace {

constexpr std::size_t npos = std::string_view::npos;

bool has_odd_quotes(std::string_view line) { return std::count(line.begin(), line.end(), '"') % 2 == 1; }

/// How many more lines belong to `line`, because it ends inside a quoted cell that closes soon.
int continuation_lines(std::string_view line, std::string_view rest) {
  if (!has_odd_quotes(line)) return 0;
  std::size_t opening = line.rfind('"');
  while (opening >= 2 && line[opening - 1] == '"') opening = line.rfind('"', opening - 2);
  if (opening == npos || (opening > 0 && !contains(",;\t|", line.substr(opening - 1, 1)))) return 0;
  constexpr int tallest_cell = 20;
  for (int count = 1; count <= tallest_cell && !rest.empty(); ++count) {
    if (has_odd_quotes(take_line(rest))) return count;
  }
  return 0;
}

std::size_t comment_mark_size(std::string_view line) {
  if (line.starts_with("//")) return 2;
  for (const std::string_view spreadsheet_error : {"#N/A", "#DIV/0!", "#NAME?", "#NUM!", "#REF!", "#VALUE!"}) {
    if (line.starts_with(spreadsheet_error)) return 0;
  }
  return std::min(line.find_first_not_of("#%!"), line.size());
}

/// The position of the quote that closes the cell which `text` opens.
std::size_t closing_quote(std::string_view text) {
  if (!text.starts_with('"') && !text.starts_with('\'')) return npos;
  const char quote = text.front();
  std::size_t at = text.find(quote, 1);
  while (at != npos && at + 1 < text.size() && text[at + 1] == quote) at = text.find(quote, at + 2);
  return at;
}

/// Removes the first cell from `line`, with its separator.
std::string_view take_cell(std::string_view& line, char separator) {
  const auto separates = [&](char c) { return separator == blank_separator ? is_blank(c) : c == separator; };
  while (!line.empty() && is_blank(line.front()) && (separator != '\t' || line.front() != '\t')) line.remove_prefix(1);
  if (line.starts_with("=\"")) line.remove_prefix(1);  // how spreadsheets are made to keep a cell as text
  const std::size_t closing = closing_quote(line);
  const auto end = std::find_if(line.begin() + (closing == npos ? 0 : closing), line.end(), separates);
  std::string_view cell = trim({line.begin(), end});
  if (closing != npos && closing + 1 == cell.size()) cell = trim(cell.substr(1, closing - 1));
  line = {end == line.end() ? end : end + 1, line.end()};
  return cell;
}

/// How much the cells look like a row of data.
int row_score(const Cells& cells, char separator) {
  constexpr std::size_t telling_cells = 50;
  const std::size_t count = std::min(cells.size(), telling_cells);
  std::size_t values = 0;
  bool garbled = false;
  for (std::size_t i = 0; i < count; ++i) {
    const bool value = is_value(cells[i]);
    values += value ? 1 : 0;
    garbled = garbled || (!value && starts_as_number(cells[i]));
  }
  const bool prose = separator == blank_separator && 3 * values < count;
  if (count < 2 || values == 0 || prose) return 0;
  if (garbled) return 1;
  return values == 1 ? 2 : 4;
}

}  // namespace

std::vector<Line> table_lines(std::string_view text, const std::string& file) {
  std::vector<Line> lines;
  for (int number = 1; !text.empty(); ++number) {
    Line line{take_line(text), number};
    if (const std::size_t mark = comment_mark_size(trim(line.text)))
      line = {trim(line.text).substr(mark), number, true};
    for (int more = line.comment ? 0 : continuation_lines(line.text, text); more > 0; --more, ++number) {
      line.text = {line.text.begin(), take_line(text).end()};
    }
    if (line.text.size() > limits::table_line_bytes) {
      throw InputError({file, line.number},
                       fmt::format("the line is longer than the limit of {} bytes", limits::table_line_bytes),
                       "Give the table one row to a line");
    }
    if (trim(line.text).find_first_not_of(" \t,;|\"-=+:_") == npos) continue;
    if (lines.size() == limits::table_rows) {
      throw InputError({file, line.number},
                       fmt::format("the table has more than the limit of {} rows", limits::table_rows),
                       "Cut it down to what the model needs");
    }
    lines.push_back(line);
  }
  return lines;
}

Cells split_cells(std::string_view line, char separator) {
  Cells cells;
  while (!line.empty()) {
    const std::string_view cell = take_cell(line, separator);
    if (separator == blank_separator && !cells.empty() && cell.starts_with('#') && !is_missing(cell)) break;
    cells.push_back(cell);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  if (!cells.empty() && starts_as_number(cells.back()))
    cells.back() = trim(cells.back().substr(0, cells.back().find(" #")));
  return cells;
}

bool is_value(std::string_view cell) { return is_number(cell) || is_time_of_day(cell) || spelled_date(cell); }

bool starts_as_number(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("+-.");
  return first <= 2 && is_digit(cell[first]);
}

std::vector<Line> data_sample(std::span<const Line> lines) {
  constexpr std::size_t sample_size = 100;
  std::vector<Line> sample;
  for (auto line = lines.rbegin(); line != lines.rend() && sample.size() < sample_size; ++line) {
    if (!line->comment && std::any_of(line->text.begin(), line->text.end(), is_digit)) sample.push_back(*line);
  }
  return sample;
}

char detect_separator(std::span<const Line> sample) {
  char best = ',';
  int best_score = 0;
  // Ties go to the earlier: commas and blanks also occur inside cells.
  for (const char separator : {'\t', ';', '|', ',', blank_separator}) {
    int score = 0;
    std::size_t last_width = 0;
    for (const Line& line : sample) {
      const Cells cells = split_cells(line.text, separator);
      const int points = row_score(cells, separator);
      score += points + (points > 1 && cells.size() == last_width ? 1 : 0);
      last_width = cells.size();
    }
    // Blanks also split a date from its time, in a row whose value is missing.
    if (separator == blank_separator) score -= score / 8;
    if (score > best_score) {
      best = separator;
      best_score = score;
    }
  }
  return best;
}

}  // namespace talus::formats
