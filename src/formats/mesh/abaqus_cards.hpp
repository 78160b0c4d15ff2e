#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "talus/base/error.hpp"

namespace talus::formats {

/// A keyword of an Abaqus input file, with its parameters and its lines of data.
struct Card {
  using Fields = std::vector<std::string_view>;

  struct Data {
    std::string_view text;
    Place place;  ///< of its first line
  };

  std::string keyword;                            ///< in lower case, without its star
  std::map<std::string, std::string> parameters;  ///< by their names in lower case
  Place place;
  std::vector<Data> data;  ///< in several pieces, where files are included

  /// Empty if absent.
  std::string parameter(const std::string& name) const;

  /// Visits the comma-separated fields of each line of data.
  void for_each_line(const std::function<void(const Fields&, const Place&)>& visit) const;
};

/// The cards of an input file, and of the files that it includes.
class Deck {
 public:
  explicit Deck(const std::filesystem::path& file);
  Deck(const Deck&) = delete;
  Deck& operator=(const Deck&) = delete;

  const std::vector<Card>& cards() const { return cards_; }

 private:
  void read(const std::filesystem::path& file, int depth);
  void include(const std::string& name, const Place& place, int depth);

  std::deque<std::string> texts_;  ///< what the cards point into
  std::size_t bytes_ = 0;
  std::vector<Card> cards_;
};

}  // namespace talus::formats
