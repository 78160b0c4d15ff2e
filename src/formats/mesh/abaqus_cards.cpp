#include "formats/mesh/abaqus_cards.hpp"

#include <fmt/core.h>

#include "formats/delimited.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"
#include "formats/text_file.hpp"

namespace talus::formats {
namespace {

bool is_comment(std::string_view line) { return trim(line).starts_with("**"); }

bool is_keyword(std::string_view line) { return trim(line).starts_with('*') && !is_comment(line); }

std::string_view first_line(std::string_view text) { return take_line(text); }

Card keyword_card(std::string_view line, const Place& place) {
  Card card{{}, {}, place, {}};
  const Cells fields = split_cells(line, ',');
  card.keyword = folded(fields.front().substr(1));
  for (const std::string_view field : std::span(fields).subspan(1)) {
    const std::size_t equals = std::min(field.find('='), field.size());
    std::string value(trim(field.substr(std::min(equals + 1, field.size()))));
    std::erase(value, '"');
    card.parameters[folded(field.substr(0, equals))] = value;
  }
  return card;
}

}  // namespace

std::string Card::parameter(const std::string& name) const {
  const auto found = parameters.find(name);
  return found == parameters.end() ? std::string() : found->second;
}

void Card::for_each_line(const std::function<void(const Fields&, const Place&)>& visit) const {
  for (Data piece : data) {
    for (; !piece.text.empty(); ++piece.place.line) {
      const std::string_view line = take_line(piece.text);
      if (is_comment(line)) continue;
      if (const Fields fields = split_cells(line, ','); !fields.empty()) visit(fields, piece.place);
    }
  }
}

Deck::Deck(const std::filesystem::path& file) { read(file, 0); }

void Deck::read(const std::filesystem::path& file, int depth) {
  std::string_view text = texts_.emplace_back(read_text(file));
  bytes_ += text.size();
  for (Place place{file.string(), 1}; !text.empty();) {
    const Card::Data data{text, place};
    for (; !text.empty() && !is_keyword(first_line(text)); ++place.line) take_line(text);
    if (!cards_.empty())
      cards_.back().data.push_back({data.text.substr(0, data.text.size() - text.size()), data.place});
    if (text.empty()) break;

    const Place start = place;
    std::string line(trim(take_line(text)));
    // A comma continues the parameters, but some programs leave one before the data too.
    for (++place.line; line.ends_with(',') && !is_keyword(first_line(text)) && contains(first_line(text), "=");
         ++place.line) {
      line += trim(take_line(text));
    }
    Card card = keyword_card(line, start);
    const std::string input = is_one_of(card.keyword, {"include", "node", "element"}) ? card.parameter("input") : "";
    if (card.keyword != "include") cards_.push_back(std::move(card));
    if (!input.empty()) include(input, start, depth + 1);
  }
}

void Deck::include(const std::string& name, const Place& place, int depth) {
  if (depth > limits::include_depth || texts_.size() > limits::included_files || bytes_ > limits::file_bytes) {
    throw InputError(place,
                     fmt::format("including {} passes the limit of {} levels, {} files or {} MiB", excerpt(name),
                                 limits::include_depth, limits::included_files, limits::file_bytes >> 20),
                     "Check that no file includes itself");
  }
  std::string portable = name;
  std::replace(portable.begin(), portable.end(), '\\', '/');
  const std::filesystem::path file = std::filesystem::path(place.file).parent_path() / portable;
  if (std::error_code error; !std::filesystem::exists(file, error)) {
    throw InputError(place, fmt::format("the included file {} is not there", excerpt(name)), "Put it beside this one");
  }
  read(file, depth);
}

}  // namespace talus::formats
