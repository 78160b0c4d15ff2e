#include "formats/table.hpp"

#include <fmt/core.h>

#include <map>

#include "formats/date_spelling.hpp"
#include "formats/number_spelling.hpp"
#include "formats/text.hpp"

namespace talus::formats {
namespace {

using Names = std::vector<std::string>;

/// Where blanks separate, "level (m)" is one name.
Names header_names(std::string_view line, char separator) {
  Names names;
  for (const std::string_view cell : split_cells(line, separator)) {
    if (separator == blank_separator && !names.empty() && (cell.starts_with('(') || cell.starts_with('['))) {
      names.back().append(" ").append(cell);
    } else {
      names.emplace_back(cell);
    }
  }
  return names;
}

/// The names of a header that is aligned by wide gaps, and has single spaces inside its names.
Names aligned_names(std::string_view line) {
  Names names;
  while (!(line = trim(line)).empty()) {
    const std::size_t gap = std::min({line.find("  "), line.find('\t'), line.size()});
    names.emplace_back(trim(line.substr(0, gap)));
    line.remove_prefix(gap);
  }
  return names;
}

std::string_view without_unit(std::string_view name) {
  return name.substr(0, std::min({name.find('('), name.find('['), name.find("（")}));
}

std::vector<std::size_t> matching_columns(const Names& header, const std::string& name) {
  const std::string wanted = folded(name);
  std::vector<std::size_t> exact;
  std::vector<std::size_t> but_for_unit;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (folded(header[column]) == wanted) exact.push_back(column);
    if (folded(without_unit(header[column])) == wanted) but_for_unit.push_back(column);
  }
  return exact.empty() ? but_for_unit : exact;
}

void join_times_to_dates(Cells& cells) {
  Cells joined;
  for (const std::string_view cell : cells) {
    const bool follows_value = !joined.empty() && starts_as_number(joined.back());
    if (follows_value && (is_time_of_day(cell) || is_one_of(cell, {"AM", "PM", "am", "pm"}))) {
      joined.back() = {joined.back().begin(), cell.end()};
    } else {
      joined.push_back(cell);
    }
  }
  cells = std::move(joined);
}

std::size_t commonest(const std::map<std::size_t, int>& counts) {
  const auto most = std::max_element(counts.begin(), counts.end(), [](auto a, auto b) { return a.second < b.second; });
  return most == counts.end() ? 0 : most->first;
}

bool has_value(const Cells& cells) { return std::any_of(cells.begin(), cells.end(), is_value); }

}  // namespace

Table::Table(std::string_view text, std::string file, const Names& wanted) : file_(std::move(file)) {
  const std::vector<Line> lines = table_lines(text, file_);
  const std::vector<Line> sample = data_sample(lines);
  separator_ = detect_separator(sample);
  joins_times_ = separator_ == blank_separator;
  measure(sample);

  std::size_t first = find_named_header(lines, wanted);
  if (first == lines.size()) {
    first = find_first_row(lines);
    find_header_above(lines, first);
  }
  if (joins_times_ && header_.size() > usual_width_) {
    joins_times_ = false;
    measure(sample);
  }
  for (const Line& line : std::span(lines).subspan(first)) {
    if (!line.comment && trim(line.text) != trim(header_line_.text)) rows_.push_back(line);
  }
  while (!rows_.empty() && is_footer(rows_.back())) rows_.pop_back();
  if (rows_.empty() || (usual_width_ == 0 && header_.empty())) {
    throw InputError({file_}, "the file holds no table of numbers",
                     "Give it two columns or more, set apart by commas, semicolons, tabs or spaces");
  }
  check_rows();
}

void Table::measure(const std::vector<Line>& sample) {
  std::map<std::size_t, int> widths;
  std::map<std::size_t, int> keys;
  for (const Line& line : sample) {
    Cells cells = split_cells(line.text, separator_);
    if (joins_times_) join_times_to_dates(cells);
    const auto key = std::find_if(cells.begin(), cells.end(), is_value);
    if (key == cells.end() || cells.size() < 2) continue;
    // Rows outvote the "name, value" lines that may stand above a short table.
    const int weight = std::any_of(key + 1, cells.end(), is_value) ? 1000 : 1;
    widths[cells.size()] += weight;
    keys[key - cells.begin()] += weight;
  }
  usual_width_ = commonest(widths);
  key_column_ = commonest(keys);
}

bool Table::is_data(const Line& line) const {
  if (line.comment) return false;
  const Cells cells = split_cells(line.text, separator_);
  if (cells.size() <= key_column_) return false;
  const std::string_view key = cells[key_column_];
  // A lone year is a title, but a lone date is a row without its value.
  if (cells.size() == key_column_ + 1) return spelled_date(key).has_value();
  const bool more_values = std::any_of(cells.begin() + key_column_ + 1, cells.end(), is_value);
  if (separator_ == blank_separator && !more_values && cells.size() != usual_width_) return false;
  return is_value(key) || (starts_as_number(key) && more_values);
}

bool Table::is_footer(const Line& line) const {
  const Cells cells = split_cells(line.text, separator_);
  const std::string_view key = key_column_ < cells.size() ? cells[key_column_] : "";
  if (is_value(key)) return false;
  if (starts_as_number(key)) return cells.size() == 1 && contains(key, " ") && is_letter(key.back());
  // "Total, 123" is a footer, but "O, 2" is a slip of the finger.
  const bool is_word =
      key.size() > 2 && !is_missing(key) && !key.starts_with('#') && std::none_of(key.begin(), key.end(), is_digit);
  return is_word || !has_value(cells);
}

void Table::set_header(const Line& line) {
  header_line_ = line;
  header_ = header_names(line.text, separator_);
  if (separator_ == blank_separator && header_.size() > usual_width_) {
    if (Names aligned = aligned_names(line.text); aligned.size() == usual_width_) header_ = std::move(aligned);
  }
}

/// Returns the index of the first row, or that of the end if no line has all the names.
std::size_t Table::find_named_header(const std::vector<Line>& lines, const Names& wanted) {
  constexpr std::size_t longest_preamble = 5000;
  std::optional<std::size_t> found;
  for (std::size_t i = 0; !wanted.empty() && i < std::min(lines.size(), longest_preamble); ++i) {
    if (found && is_data(lines[i])) break;
    set_header(lines[i]);
    const auto is_there = [&](const std::string& name) { return !matching_columns(header_, name).empty(); };
    if (!std::all_of(wanted.begin(), wanted.end(), is_there)) continue;
    // Titles and remarks may mention the names too, but seldom fit the rows.
    if (!found || header_.size() == usual_width_ || header_names(lines[*found].text, separator_).size() != usual_width_)
      found = i;
  }
  set_header(found ? lines[*found] : Line{});
  if (!found) return lines.size();
  std::size_t first = *found + 1;
  while (first < lines.size() && (lines[first].comment || !has_value(split_cells(lines[first].text, separator_))))
    ++first;
  return first;
}

/// A row whose first cell is spoilt must be reported, not passed over as a title.
std::size_t Table::find_first_row(const std::vector<Line>& lines) const {
  const std::size_t first =
      std::find_if(lines.begin(), lines.end(), [&](const Line& line) { return is_data(line); }) - lines.begin();
  for (std::size_t i = first; i > 0 && !lines[i - 1].comment; --i) {
    const Cells cells = split_cells(lines[i - 1].text, separator_);
    if (cells.size() <= key_column_ || (cells.size() != usual_width_ && !is_value(cells.back()))) break;
    const bool is_header = !has_value(cells);
    if (is_header) return i;
    if (!cells[key_column_].empty() && is_missing(cells[key_column_])) return i - 1;
  }
  return first;
}

/// Takes the top one of the lines that fit the rows, since units follow names.
void Table::find_header_above(const std::vector<Line>& lines, std::size_t first_row) {
  Line best;
  for (std::size_t i = first_row; i-- > 0;) {
    set_header(lines[i]);
    const bool in_words = header_.size() >= 2 && !has_value(Cells(header_.begin(), header_.end()));
    const bool adjacent =
        i + 1 == first_row && first_row < lines.size() && lines[i].number + 1 == lines[first_row].number;
    const bool surely_header = adjacent && separator_ != blank_separator && !lines[i].comment;
    if (in_words && (header_.size() == usual_width_ || surely_header)) {
      best = lines[i];
    } else if (best.number > 0) {
      break;
    }
  }
  set_header(best);
}

void Table::check_rows() {
  // A column without a name may hold remarks, but a stray number is the rest of one that was split at its comma.
  const std::size_t width = header_.empty() ? usual_width_ : header_.size();
  std::vector<bool> filled(header_.size());
  for (std::size_t row = 0; row < rows(); ++row) {
    const Cells cells = row_cells(row);
    const bool split_number =
        separator_ == ',' && cells.size() > width && starts_as_number(cells[width]) && !cells[width - 1].empty();
    const bool shifted = separator_ == blank_separator && cells.size() != width && cells.size() > 1 &&
                         (cells.size() < width || starts_as_number(cells[width]));
    if (split_number || shifted) {
      throw InputError(place(row),
                       fmt::format("the row has {} cells, but the table has {} columns", cells.size(), width),
                       shifted ? "Write NaN in empty cells, or set the columns apart by commas"
                               : "Name every column, and put numbers that hold a comma in quotes");
    }
    filled.resize(std::max(filled.size(), cells.size()));
    for (std::size_t i = 0; i < cells.size(); ++i) filled[i] = filled[i] || !cells[i].empty();
  }
  for (std::size_t i = 0; i < filled.size(); ++i) {
    if (filled[i] || !name(i).empty()) columns_.push_back(i);
  }
}

std::size_t Table::column(const std::string& name, const std::string& key) const {
  if (header_.empty()) {
    throw InputError(place(0), fmt::format("no header above this row names a column {}", excerpt(name)),
                     fmt::format("Add a header, or leave `{}` out", key));
  }
  const std::vector<std::size_t> found = matching_columns(header_, name);
  const Place header{file_, header_line_.number};
  if (found.empty()) {
    throw InputError(header, fmt::format("there is no column {}", excerpt(name)),
                     fmt::format("Set `{}` to one of {}", key, listed(header_)));
  }
  if (found.size() > 1) {
    throw InputError(header,
                     fmt::format("columns {} and {} are both named {}", found[0] + 1, found[1] + 1, excerpt(name)),
                     fmt::format("Give them different names, and set `{}` to one in full", key));
  }
  return found.front();
}

Cells Table::row_cells(std::size_t row) const {
  Cells cells = split_cells(rows_[row].text, separator_);
  if (joins_times_) join_times_to_dates(cells);
  return cells;
}

Cells Table::column_cells(std::size_t column) const {
  Cells result(rows());
  for (std::size_t row = 0; row < rows(); ++row) {
    if (const Cells cells = row_cells(row); column < cells.size()) result[row] = cells[column];
  }
  return result;
}

}  // namespace talus::formats
