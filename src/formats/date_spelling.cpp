#include "formats/date_spelling.hpp"

// After a failed read the library converts seconds that it never set, and then discards them.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <date/date.h>
#pragma GCC diagnostic pop

#include <sstream>
#include <vector>

#include "formats/text.hpp"

namespace talus::formats {
namespace {

constexpr std::size_t longest_date = 80;

/// English, German, French, Spanish, Italian and Dutch. Three letters or more of a name stand for it.
constexpr std::array<std::string_view, 12> month_names{" january januar jänner janvier enero gennaio januari",
                                                       " february februar février febrero febbraio februari",
                                                       " march märz mrz mars marzo maart mrt",
                                                       " april avril abril aprile",
                                                       " may mai mayo maggio mei",
                                                       " june juni juin junio giugno",
                                                       " july juli juillet julio luglio",
                                                       " august août agosto augustus",
                                                       " september septembre septiembre settembre",
                                                       " october oktober octobre octubre ottobre",
                                                       " november novembre noviembre",
                                                       " december dezember décembre diciembre dicembre"};

/// From 1; 0 for any other word.
int month_named(std::string_view word) {
  if (word.size() < 3 || word == "jui") return 0;
  const std::string start = ' ' + std::string(word);
  for (int month = 0; month < 12; ++month) {
    if (contains(month_names[month], start)) return month + 1;
  }
  return 0;
}

bool is_weekday(std::string_view word) {
  if (word.starts_with("日")) word.remove_prefix(std::string_view("日").size());
  if (word.starts_with("周") || word.starts_with("星期")) return true;
  return word.size() >= 3 &&
         contains(" monday tuesday wednesday thursday friday saturday sunday", ' ' + std::string(word));
}

bool is_filler(std::string_view word) {
  return is_one_of(word, {"t", "st", "nd", "rd", "th", "of", "at", "de", "年", "月", "日", "时", "時", "分", "秒", "년",
                          "월", "일"}) ||
         is_weekday(word);
}

template <class Predicate>
std::string_view take_while(std::string_view& text, Predicate belongs) {
  const std::string_view taken(text.begin(), std::find_if_not(text.begin(), text.end(), belongs));
  text.remove_prefix(taken.size());
  return taken;
}

bool take(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

int value_of(std::string_view digits) { return static_cast<int>(to_integer(digits.substr(0, 9)).value_or(0)); }

std::optional<double> seconds_of_day(int hour, int minute, double second) {
  const double seconds = 3600.0 * hour + 60.0 * minute + second;
  if (minute > 59 || second >= 61 || seconds > 86400) return std::nullopt;
  return seconds;
}

/// "", "z", "utc", "+02", "+0200" or "utc+02:00".
std::optional<double> zone_offset(std::string_view text) {
  if (!take(text, "z") && !take(text, "utc")) take(text, "gmt");
  if (text.empty()) return 0;
  const bool behind = take(text, "-");
  if (!behind && !take(text, "+")) return std::nullopt;
  std::string_view hours = take_while(text, is_digit);
  const std::string_view minutes =
      take(text, ":") ? take_while(text, is_digit) : hours.substr(hours.size() == 4 ? 2 : hours.size());
  if (hours.size() == 4) hours.remove_suffix(2);
  const std::optional<double> offset = seconds_of_day(value_of(hours), value_of(minutes), 0);
  if (hours.empty() || !text.empty() || !offset) return std::nullopt;
  return behind ? -*offset : *offset;
}

/// "h:mm[:ss[.f]] [am|pm] [zone]", in lower case.
std::optional<ClockTime> time_of_day(std::string_view text) {
  const std::string_view hours = take_while(text, is_digit);
  if (hours.empty() || !take(text, ":")) return std::nullopt;
  const std::string_view minutes = take_while(text, is_digit);
  std::string seconds = "0";
  if (take(text, ":")) seconds = take_while(text, [](char c) { return is_digit(c) || c == '.' || c == ','; });
  std::replace(seconds.begin(), seconds.end(), ',', '.');
  text = trim(text);
  int hour = value_of(hours);
  const bool afternoon = take(text, "pm") || take(text, "p.m.");
  if (afternoon || take(text, "am") || take(text, "a.m.")) {
    if (hour > 12) return std::nullopt;
    hour = hour % 12 + (afternoon ? 12 : 0);
  }
  const std::optional<double> second = to_number(seconds);
  const std::optional<double> offset = zone_offset(trim(text));
  const std::optional<double> time = seconds_of_day(hour, value_of(minutes), second.value_or(0));
  if (minutes.empty() || !second || !offset || !time) return std::nullopt;
  return ClockTime{*time, *offset};
}

struct DateWords {
  std::vector<std::string_view> numbers;
  int named_month = 0;
};

std::optional<DateWords> date_words(std::string_view text) {
  DateWords words;
  if (text.starts_with('-')) return std::nullopt;
  while (!(text = trim(text)).empty()) {
    if (is_digit(text.front())) {
      words.numbers.push_back(take_while(text, is_digit));
    } else if (contains("-/._", text.substr(0, 1)) || text.starts_with(", ")) {
      text.remove_prefix(1);
    } else {
      const std::string_view word = trim(take_while(text, [](char c) { return is_letter(c) || !is_ascii(c); }));
      if (is_filler(word) || (word == "z" && text.empty())) continue;
      if (words.named_month != 0 || (words.named_month = month_named(word)) == 0) return std::nullopt;
    }
  }
  return words;
}

/// Replaces a number by its first `head` digits and the pairs that follow.
void split_into_pairs(std::vector<std::string_view>& numbers, std::size_t index, std::size_t head) {
  for (; numbers[index].size() > head; ++index, head = 2) {
    const std::string_view whole = numbers[index];
    numbers[index] = whole.substr(0, head);
    numbers.insert(numbers.begin() + static_cast<std::ptrdiff_t>(index) + 1, whole.substr(head));
  }
}

/// Takes apart yyyymm[dd[hh[mm[ss]]]], and hmm, hhmm or hhmmss after a date.
void split_compact(std::vector<std::string_view>& numbers) {
  const int year = value_of(numbers[0].substr(0, 4));
  if (numbers[0].size() >= 6 && numbers[0].size() % 2 == 0 && year >= 1800 && year < 2300)
    split_into_pairs(numbers, 0, 4);
  if (numbers.size() == 4) split_into_pairs(numbers, 3, 2 - numbers[3].size() % 2);
}

/// Fills in the calendar's part, and returns how many of the numbers that took; 0 if they are no date.
std::size_t read_calendar_part(const DateWords& words, bool dotted, SpelledDate& spelled) {
  const std::size_t count = std::min<std::size_t>(words.numbers.size(), words.named_month != 0 ? 2 : 3);
  const auto digits = [&](std::size_t i) { return words.numbers[i].size(); };
  const auto number = [&](std::size_t i) { return value_of(words.numbers[i]); };
  const bool year_first = digits(0) == 4;
  const std::size_t year = year_first ? 0 : count - 1;
  const bool whole_month = count + (words.named_month != 0 ? 1 : 0) == 2;
  spelled.short_year = digits(year) == 2;
  if (digits(year) != 4 && (!spelled.short_year || whole_month)) return 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (i != year && digits(i) > 2) return 0;
  }
  if (count == 3) {
    spelled.numbers = {number(0), number(1), number(2)};
    if (year_first || dotted) spelled.order = year_first ? DateOrder::year_month_day : DateOrder::day_month_year;
    return count;
  }
  if (count == 1 && words.named_month == 0) return 0;
  const int other = count == 2 ? number(1 - year) : 1;
  spelled.numbers = {number(year), words.named_month != 0 ? words.named_month : other, whole_month ? 1 : other};
  spelled.order = DateOrder::year_month_day;
  return count;
}

std::optional<double> midnight(date::year_month_day day) {
  if (!day.ok()) return std::nullopt;
  return 86400.0 * date::sys_days(day).time_since_epoch().count();
}

}  // namespace

std::optional<SpelledDate> spelled_date(std::string_view text) {
  if (text.size() > longest_date) return std::nullopt;
  const std::string lowered = lower(text);
  std::size_t clock = std::min(lowered.find(':'), lowered.size());
  const bool has_clock = clock < lowered.size();
  for (int digits = 0; has_clock && digits < 2 && clock > 0 && is_digit(lowered[clock - 1]); ++digits) --clock;
  const std::string_view calendar = std::string_view(lowered).substr(0, clock);
  std::optional<DateWords> words = date_words(calendar);
  if (!words || words->numbers.empty()) return std::nullopt;
  split_compact(words->numbers);

  SpelledDate spelled;
  const std::size_t used = read_calendar_part(*words, contains(calendar, "."), spelled);
  const std::size_t left = words->numbers.size() - used;
  if (used == 0 || left > (has_clock ? 0 : 3)) return std::nullopt;
  const auto extra = [&](std::size_t i) { return i < left ? value_of(words->numbers[used + i]) : 0; };
  const std::optional<double> counted = seconds_of_day(extra(0), extra(1), extra(2));
  const std::optional<ClockTime> time = has_clock ? time_of_day(std::string_view(lowered).substr(clock)) : ClockTime{};
  if (!counted || !time) return std::nullopt;
  spelled.time_of_day = *counted + time->seconds;
  spelled.utc_offset = time->utc_offset;
  return spelled;
}

std::optional<ClockTime> clock_time(const SpelledDate& spelled, DateOrder order) {
  order = spelled.order.value_or(order);
  if (!spelled.order && !spelled.short_year && order == DateOrder::year_month_day) return std::nullopt;
  auto [year, month, day] = spelled.numbers;
  if (order != DateOrder::year_month_day) std::swap(year, day);
  if (order == DateOrder::month_day_year) std::swap(month, day);
  if (spelled.short_year) year += year < 69 ? 2000 : 1900;  // as POSIX has it
  const std::optional<double> start = midnight(date::year(year) / month / day);
  if (!start) return std::nullopt;
  return ClockTime{*start + spelled.time_of_day, spelled.utc_offset};
}

std::optional<ClockTime> clock_time(std::string_view text, const std::string& format) {
  if (text.size() > longest_date) return std::nullopt;
  std::istringstream stream{std::string(text)};
  stream.imbue(std::locale::classic());
  date::fields<std::chrono::microseconds> fields;
  fields.has_tod = true;
  std::string zone;
  std::chrono::minutes offset{0};
  date::from_stream(stream, format.c_str(), fields, &zone, &offset);
  if (stream.fail() || stream.rdbuf()->in_avail() > 0) return std::nullopt;
  const bool has_month = fields.ymd.month() != date::month(0) || contains(format, "%m");
  const bool has_day = fields.ymd.day() != date::day(0) || contains(format, "%d");
  const std::optional<double> start = midnight(fields.ymd.year() / (has_month ? fields.ymd.month() : date::January) /
                                               (has_day ? fields.ymd.day() : date::day(1)));
  const double time = std::chrono::duration<double>(fields.tod.to_duration()).count();
  if (!start || time > 86400) return std::nullopt;
  return ClockTime{*start + time, 60.0 * static_cast<double>(offset.count())};
}

bool is_time_of_day(std::string_view text) { return contains(text, ":") && time_of_day(lower(text)); }

}  // namespace talus::formats
