#include "formats/peer.hpp"

#include <fmt/core.h>

#include "formats/limits.hpp"
#include "formats/scanner.hpp"
#include "formats/text.hpp"

namespace talus::formats {
namespace {

struct Sampling {
  double count = 0;
  double step = 0;
  int line = 0;
};

/// From "npts= 7802, dt= .005 sec" or "4096 0.01 npts, dt".
std::optional<Sampling> sampling_in(std::string line, int number) {
  const std::size_t count_name = line.find("npts");
  const std::size_t step_name = line.find("dt");
  if (count_name == std::string::npos || step_name == std::string::npos || line.starts_with('#')) return std::nullopt;
  for (const std::string_view filler : {"=", ",", ":", "sec"}) {
    for (std::size_t at = 0; (at = line.find(filler, at)) != std::string::npos;)
      line.replace(at, filler.size(), filler.size(), ' ');
  }
  std::vector<double> numbers;
  for (Scanner words(line, {}); !words.at_end();) {
    if (const std::optional<double> value = to_number(words.word())) numbers.push_back(*value);
  }
  if (numbers.size() < 2) return std::nullopt;
  if (step_name < count_name) std::swap(numbers[0], numbers[1]);
  return Sampling{numbers[0], numbers[1], number};
}

/// PEER gives velocities and displacements in the same layout.
void require_acceleration_in_g(const std::string& line, const Place& place) {
  const std::string_view marker = "units of ";
  const std::size_t at = line.find(marker);
  if (at == std::string::npos) return;
  const std::string_view unit = std::string_view(line).substr(at + marker.size());
  if (unit.starts_with('g') && (unit.size() == 1 || !is_letter(unit[1]))) return;
  throw InputError(place, fmt::format("the record is in units of {}, not an acceleration in g", excerpt(unit)),
                   "Use the record's .AT2 file");
}

/// Fixed-width fields run together where a number is negative.
std::string_view take_field(std::string_view& word) {
  std::size_t end = 1;
  while (end < word.size() && (word[end] != '-' || is_letter(word[end - 1]))) ++end;
  const std::string_view field = word.substr(0, end);
  word.remove_prefix(end);
  return field;
}

Record read_values(Scanner& scanner, const Sampling& sampling) {
  const Place header{scanner.place().file, sampling.line};
  if (sampling.count < 1 || sampling.count > limits::table_rows || sampling.step <= 0 || sampling.step > 1e3) {
    throw InputError(header, fmt::format("NPTS = {} and DT = {} are out of range", sampling.count, sampling.step),
                     fmt::format("Give 1 to {} points, and their spacing in seconds", limits::table_rows));
  }
  const auto count = static_cast<std::size_t>(sampling.count);
  Record record;
  record.accelerogram = true;
  for (std::string_view word; !word.empty() || !(word = scanner.word()).empty();) {
    const std::string_view field = take_field(word);
    const std::optional<double> value = to_number(field);
    if (record.values.size() == count) {
      if (!value) break;          // a closing remark
      if (*value == 0) continue;  // padding of the last line
      throw InputError(scanner.place(), fmt::format("the record goes on after its NPTS = {} values", count),
                       "Correct NPTS");
    }
    if (!value) scanner.fail_expecting("an acceleration", field);
    record.times.push_back(static_cast<double>(record.values.size()) * sampling.step);
    record.values.push_back(*value);
    record.lines.push_back(scanner.place().line);
  }
  if (record.values.size() < count) {
    throw InputError(header, fmt::format("NPTS is {}, but {} values follow", count, record.values.size()),
                     "Download the record again, or correct NPTS");
  }
  return record;
}

}  // namespace

std::optional<Record> parse_peer(std::string_view text, const std::string& file) {
  constexpr int longest_header = 12;
  Scanner scanner(text, file);
  std::vector<std::string> titles;
  for (int number = 1; number <= longest_header; ++number) {
    titles.push_back(folded(scanner.rest_of_line().substr(0, 500)));
    if (const std::optional<Sampling> sampling = sampling_in(titles.back(), number)) {
      for (int i = 0; i < number; ++i) require_acceleration_in_g(titles[i], {file, i + 1});
      return read_values(scanner, *sampling);
    }
  }
  return std::nullopt;
}

}  // namespace talus::formats
