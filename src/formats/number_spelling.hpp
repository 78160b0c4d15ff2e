#pragma once

#include <optional>
#include <string_view>

namespace talus::formats {

enum class DecimalMark : char { point = '.', comma = ',' };

/// A number as people and spreadsheets write it. Thousands may be set off by the other mark, a space or an apostrophe.
std::optional<double> spelled_number(std::string_view cell, DecimalMark mark);

/// Whether the cell is a number with either mark.
bool is_number(std::string_view cell);

/// Whether the cell is empty, or a word for a missing value.
bool is_missing(std::string_view cell);

}  // namespace talus::formats
