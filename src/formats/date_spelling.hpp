#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace talus::formats {

enum class DateOrder { year_month_day, day_month_year, month_day_year };

/// A date as it is written, before it is known which number is the day.
struct SpelledDate {
  std::array<int, 3> numbers{};
  std::optional<DateOrder> order{};  ///< where the spelling settles it
  bool short_year = false;           ///< two digits
  double time_of_day = 0;            ///< seconds
  double utc_offset = 0;             ///< seconds
};

/// A reading of a clock, in seconds since 1970-01-01, and how far that clock is ahead of UTC.
struct ClockTime {
  double seconds = 0;
  double utc_offset = 0;
};

/// Takes apart a date, with or without a time of day. Nothing if the text is no date.
std::optional<SpelledDate> spelled_date(std::string_view text);

/// Nothing if the calendar has no such day. `order` counts only where the spelling leaves it open.
std::optional<ClockTime> clock_time(const SpelledDate& spelled, DateOrder order);

/// Reads the whole text by a strftime-style format. A month or day that the format lacks is the first.
std::optional<ClockTime> clock_time(std::string_view text, const std::string& format);

/// Whether the text is a time alone, such as "6:30" or "06:30:00 PM".
bool is_time_of_day(std::string_view text);

}  // namespace talus::formats
