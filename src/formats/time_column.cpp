#include "formats/time_column.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "formats/date_spelling.hpp"
#include "formats/number_column.hpp"
#include "formats/number_spelling.hpp"
#include "formats/text.hpp"

namespace talus::formats {
namespace {

using Texts = std::vector<std::string>;

/// 0 for a year, up to 2 for a day; 3 for any other name.
int calendar_rank(const std::string& name) {
  const std::string word = folded(name);
  if (is_one_of(word, {"year", "yr", "yyyy", "yy", "jahr", "année", "año", "年"})) return 0;
  if (is_one_of(word, {"month", "mon", "mo", "mm", "monat", "mois", "mes", "月"})) return 1;
  return is_one_of(word, {"day", "dy", "dd", "tag", "jour", "día", "日"}) ? 2 : 3;
}

/// Puts the year first, and returns true, if the first three columns are named as a year, a month and a day.
bool order_by_names(const Table& table, std::vector<std::size_t>& columns) {
  std::array<std::size_t, 3> ordered{};
  std::array<bool, 4> seen{};
  for (std::size_t i = 0; i < std::min(columns.size(), ordered.size()); ++i) {
    const int rank = calendar_rank(table.name(columns[i]));
    seen[rank] = true;
    if (rank < 3) ordered[rank] = columns[i];
  }
  if (!seen[0] || !seen[1] || !seen[2]) return false;
  std::copy(ordered.begin(), ordered.end(), columns.begin());
  return true;
}

/// Data frames write whole numbers as "2003.0".
std::string_view without_zero_fraction(std::string_view cell) {
  const std::size_t mark = cell.find_first_not_of("0123456789");
  const bool whole = mark != std::string_view::npos && (cell[mark] == '.' || cell[mark] == ',') &&
                     cell.find_first_not_of('0', mark + 1) == std::string_view::npos;
  return whole ? cell.substr(0, mark) : cell;
}

Texts joined_texts(const Table& table, const std::vector<std::size_t>& columns) {
  Texts texts(table.rows());
  for (const std::size_t column : columns) {
    const Cells cells = table.column_cells(column);
    for (std::size_t row = 0; row < cells.size(); ++row) {
      if (is_missing(cells[row]))
        throw InputError(table.place(row), "the row has no time", "Fill it in, or remove the row");
      if (!texts[row].empty()) texts[row] += ' ';
      texts[row] += columns.size() > 1 ? without_zero_fraction(cells[row]) : cells[row];
    }
  }
  return texts;
}

/// Whole numbers are dates if most of them read as yyyymmdd or its kin, so that one bad date is reported as such.
bool holds_plain_numbers(const Texts& texts) {
  const auto plain = std::count_if(texts.begin(), texts.end(), [](const std::string& text) {
    if (!is_number(text)) return false;
    const std::optional<SpelledDate> spelled = to_integer(text) ? spelled_date(text) : std::nullopt;
    return !spelled || !clock_time(*spelled, DateOrder::year_month_day);
  });
  return 2 * static_cast<std::size_t>(plain) > texts.size();
}

std::vector<ClockTime> formatted_dates(const Table& table, const Texts& texts, const std::string& format) {
  std::vector<ClockTime> times;
  for (std::size_t row = 0; row < texts.size(); ++row) {
    const std::optional<ClockTime> time = clock_time(texts[row], format);
    if (!time) {
      throw InputError(table.place(row),
                       fmt::format("{} is not a date of the form {}", excerpt(texts[row]), excerpt(format)),
                       "Correct the cell or `date_format`");
    }
    times.push_back(*time);
  }
  return times;
}

/// The times of the rows before the first that is no date in this order.
std::vector<ClockTime> dates_in_order(const std::vector<SpelledDate>& dates, DateOrder order) {
  std::vector<ClockTime> times;
  for (const SpelledDate& spelled : dates) {
    const std::optional<ClockTime> time = clock_time(spelled, order);
    if (!time) break;
    times.push_back(*time);
  }
  return times;
}

[[noreturn]] void refuse_two_readings(const Place& place, const std::string& text, bool short_year) {
  const std::size_t gap = text.find_first_of("/- ");
  const char mark = gap == std::string::npos ? '/' : text[gap];
  const auto colons = std::count(text.begin(), text.end(), ':');
  const std::string_view clock = std::string_view(" %H:%M:%S").substr(0, colons == 0 ? 0 : 3 + 3 * colons);
  throw InputError(place,
                   fmt::format("{} could have the day{} first, and no row settles it", excerpt(text),
                               short_year ? ", the month or the year" : " or the month"),
                   fmt::format("Set `date_format`, such as \"%d{0}%m{0}%{1}{2}\" or \"%m{0}%d{0}%{1}{2}\"", mark,
                               short_year ? 'y' : 'Y', clock));
}

std::vector<ClockTime> detected_dates(const Table& table, const Texts& texts, bool year_first) {
  std::vector<SpelledDate> dates;
  for (const std::string& text : texts) {
    std::optional<SpelledDate> spelled = spelled_date(text);
    if (!spelled) break;
    if (year_first && !spelled->order) spelled->order = DateOrder::year_month_day;
    dates.push_back(*spelled);
  }
  std::vector<ClockTime> best;
  for (const DateOrder order : {DateOrder::year_month_day, DateOrder::day_month_year, DateOrder::month_day_year}) {
    std::vector<ClockTime> times = dates_in_order(dates, order);
    if (times.size() > best.size()) {
      best = std::move(times);
    } else if (times.size() == texts.size()) {
      for (std::size_t row = 0; row < times.size(); ++row) {
        if (times[row].seconds != best[row].seconds)
          refuse_two_readings(table.place(row), texts[row], dates[row].short_year);
      }
    }
  }
  if (const std::size_t row = best.size(); row < texts.size()) {
    throw InputError(
        table.place(row),
        fmt::format("{} is not a date{}", excerpt(texts[row]), row == 0 ? " or a number" : " like those above it"),
        "Correct the cell, name the right column with `time`, or give its spelling with `date_format`");
  }
  return best;
}

/// A spreadsheet saves a date that has lost its format as the days since 1899-12-30.
bool are_serial_dates(const std::string& name, const std::vector<double>& numbers) {
  const auto within_reason = [](double days) { return days > 10'000 && days < 80'000; };
  return is_one_of(folded(name), {"date", "datetime", "date time", "datum", "fecha", "日期"}) &&
         std::all_of(numbers.begin(), numbers.end(), within_reason);
}

/// Keeps to the clock of the earliest row, so that a change to summer time makes no gap.
std::vector<double> on_one_clock(const std::vector<ClockTime>& readings) {
  const double offset = std::min_element(readings.begin(), readings.end(), [](const auto& a, const auto& b) {
                          return a.seconds < b.seconds;
                        })->utc_offset;
  std::vector<double> times;
  times.reserve(readings.size());
  for (const ClockTime& reading : readings) times.push_back(reading.seconds + (offset - reading.utc_offset));
  return times;
}

}  // namespace

TimeColumn time_column(const Table& table, std::vector<std::size_t> columns, const std::string& date_format) {
  const bool year_first = date_format.empty() && order_by_names(table, columns);
  TimeColumn result;
  result.texts = joined_texts(table, columns);
  result.dated = !date_format.empty() || columns.size() > 1 || !holds_plain_numbers(result.texts);
  if (!result.dated) {
    result.times = number_column(table, columns.front());
    result.dated = are_serial_dates(table.name(columns.front()), result.times);
    constexpr double serial_of_1970 = 25569;
    for (double& time : result.times) time = result.dated ? std::round((time - serial_of_1970) * 86400) : time;
  } else {
    result.times = on_one_clock(date_format.empty() ? detected_dates(table, result.texts, year_first)
                                                    : formatted_dates(table, result.texts, date_format));
  }
  return result;
}

}  // namespace talus::formats
