#include "output/report/packing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace talus::report {
namespace {

constexpr int digit_bits = 6;

Json spelled(std::span<const int> codes, int digits) {
  constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text = "\"";
  text.reserve(codes.size() * digits + 2);
  for (const int code : codes) {
    for (int digit = digits - 1; digit >= 0; --digit) text += alphabet[(code >> (digit_bits * digit)) & 63];
  }
  return Json::verbatim(std::move(text += '"'));
}

}  // namespace

Json pack_integers(std::span<const int> numbers) {
  int digits = 0;
  for (int rest = numbers.empty() ? 0 : std::ranges::max(numbers); rest > 0; rest >>= digit_bits) ++digits;
  return Json::object({{"count", numbers.size()}, {"digits", digits}, {"codes", spelled(numbers, digits)}});
}

Json pack_reals(std::span<const double> numbers, int digits) {
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  bool has_gaps = false;
  for (const double number : numbers) {
    if (std::isfinite(number)) {
      low = std::min(low, number);
      high = std::max(high, number);
    } else {
      has_gaps = true;
    }
  }
  const int gap_code = (1 << (digit_bits * digits)) - 1;
  std::vector<int> codes;
  codes.reserve(numbers.size());
  for (const double number : numbers) {
    const double share = high > low ? (number - low) / (high - low) : 0;
    codes.push_back(std::isfinite(number) ? static_cast<int>(std::lround(share * (gap_code - 1))) : gap_code);
  }
  if (low == high && !has_gaps) digits = 0;
  return Json::object(
      {{"count", numbers.size()}, {"low", low}, {"high", high}, {"digits", digits}, {"codes", spelled(codes, digits)}});
}

}  // namespace talus::report
