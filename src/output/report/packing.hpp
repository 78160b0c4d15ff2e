#pragma once

#include <span>

#include "output/report/json.hpp"

// Long arrays are stored as text, with a fixed number of base-64 digits for each item. page/packing.js reads them.

namespace talus::report {

/// Exact. None may be negative.
Json pack_integers(std::span<const int> numbers);

/// In 64^digits - 1 even levels from the least value to the greatest. The one code above them stands for a value that
/// is not finite.
Json pack_reals(std::span<const double> numbers, int digits);

}  // namespace talus::report
