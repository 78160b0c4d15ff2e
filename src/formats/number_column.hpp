#pragma once

#include <vector>

#include "formats/table.hpp"

namespace talus::formats {

/// A column's numbers, all read with one decimal mark; NaN for empty cells and the words for a missing value.
std::vector<double> number_column(const Table& table, std::size_t column);

}  // namespace talus::formats
