#include "study/journal.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "base/digest.hpp"
#include "model/toml_text.hpp"
#include "output/result_folder.hpp"

namespace talus {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;
using Identity = std::map<std::string, std::string>;

constexpr int journal_format = 1;
constexpr const char* recorded_case_name = "study_runs/case.json";
constexpr const char* start_afresh = "leave out --restart to start afresh";

std::string group_file_name(int group) { return fmt::format("study_runs/group_{}.jsonl", group); }

/// JSON has no NaN or infinity, so these are texts.
Json encoded(double number) { return std::isfinite(number) ? Json(number) : Json(fmt::format("{}", number)); }

Json encoded(const std::vector<double>& numbers) {
  Json list = Json::array();
  for (const double number : numbers) list.push_back(encoded(number));
  return list;
}

double number_of(const Json& json) {
  return json.is_string() ? std::strtod(json.get<std::string>().c_str(), nullptr) : json.get<double>();
}

std::vector<double> numbers_of(const Json& list) {
  std::vector<double> numbers(list.size());
  std::transform(list.begin(), list.end(), numbers.begin(), number_of);
  return numbers;
}

Run run_of(const Json& json) {
  Run run{.number = json.at("sample"),
          .sample = {numbers_of(json.at("values")), json.at("scenario")},
          .status = json.at("status"),
          .message = json.at("message"),
          .outputs = numbers_of(json.at("outputs")),
          .residuals = numbers_of(json.at("residuals")),
          .failure_time = number_of(json.at("failure_time")),
          .seconds = json.at("seconds"),
          .solving_seconds = json.at("solving_seconds"),
          .has_built_cover = json.at("has_built_cover")};
  for (const Json& curve : json.at("curves")) run.curves.push_back({numbers_of(curve.at(0)), numbers_of(curve.at(1))});
  return run;
}

std::string short_digest(const std::string& bytes) { return fmt::format("{:016x}", digest_of(bytes)[0]); }

/// Each value by its dotted key, and the content of each file that a text names.
void note_values(const Entry& entry, const std::string& path, const fs::path& folder, Identity& identity) {
  const bool has_tables = std::ranges::count(entry.items, Entry::Kind::table, &Entry::kind) > 0;
  if (entry.kind == Entry::Kind::table || has_tables) {
    int number = 0;
    for (const Entry& item : entry.items) {
      const std::string own = item.name.empty() ? std::to_string(++number) : item.name;
      note_values(item, path.empty() ? own : fmt::format("{}.{}", path, own), folder, identity);
    }
    return;
  }
  const std::string text = text_of(entry);
  identity[path] = text.size() > 200 ? short_digest(text) : text;
  for (const Entry& item : entry.one_or_many()) {
    std::error_code ignored;
    if (item.kind == Entry::Kind::text && fs::is_regular_file(folder / item.text, ignored))
      identity["the file " + item.text] = short_digest(read_file(folder / item.text));
  }
}

Identity identity_of(const CaseSource& source, const Study& study) {
  Identity identity;
  note_values(source.root, "", source.file.parent_path(), identity);
  if (study.type == Study::Type::monte_carlo) identity.erase("study.samples");
  // As it will be when it is read back.
  return Json::parse(Json(identity).dump(-1, ' ', false, Json::error_handler_t::replace));
}

std::string first_change(const Identity& earlier, const Identity& now) {
  for (const auto& [key, was] : earlier) {
    const auto found = now.find(key);
    if (found == now.end()) return key + " is gone";
    if (found->second == was) continue;
    return key.starts_with("the file ") ? key + " has changed"
                                        : fmt::format("{} was {} and is now {}", key, was, found->second);
  }
  for (const auto& [key, value] : now) {
    if (!earlier.contains(key)) return key + " is new";
  }
  return "";
}

void check_same_case(const fs::path& file, const CaseSource& source, const Study& study) {
  const Place place{file.parent_path().string()};
  try {
    const Json recorded = Json::parse(read_file(file));
    if (recorded.at("format") != journal_format) {
      throw InputError(place,
                       fmt::format("the runs have format {}, and this version reads format {}",
                                   recorded.at("format").dump(), journal_format),
                       fmt::format("Use the version of Talus that wrote them, or {}", start_afresh));
    }
    std::string change = first_change(recorded.at("keys"), identity_of(source, study));
    if (change.empty() && recorded.at("samples") > study.samples)
      change = fmt::format("study.samples was {}, and may only grow", recorded.at("samples").dump());
    if (!change.empty())
      throw InputError(place, "the runs are of another case: " + change, fmt::format("Undo that, or {}", start_afresh));
  } catch (const Json::exception&) {
    throw InputError({file.string()}, "it is damaged", fmt::format("Restore it, or {}", start_afresh));
  }
}

}  // namespace

std::string journal_line(const Run& run) {
  Json curves = Json::array();
  for (const TimeCurve& curve : run.curves)
    curves.push_back(Json::array({encoded(curve.times), encoded(curve.values)}));
  const Json json{{"sample", run.number},
                  {"values", encoded(run.sample.values)},
                  {"scenario", run.sample.scenario},
                  {"status", run.status},
                  {"message", run.message},
                  {"outputs", encoded(run.outputs)},
                  {"residuals", encoded(run.residuals)},
                  {"failure_time", encoded(run.failure_time)},
                  {"seconds", run.seconds},
                  {"solving_seconds", run.solving_seconds},
                  {"has_built_cover", run.has_built_cover},
                  {"curves", std::move(curves)}};
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::vector<Run> parse_journal(const std::string& lines) {
  std::vector<Run> runs;
  std::istringstream stream(lines);
  for (std::string line; std::getline(stream, line);) {
    try {
      if (!line.empty()) runs.push_back(run_of(Json::parse(line)));
    } catch (const Json::exception&) {
      continue;
    }
  }
  return runs;
}

std::vector<std::string> journal_names(int groups) {
  std::vector<std::string> names(groups + 1, recorded_case_name);
  for (int group = 0; group < groups; ++group) names[group] = group_file_name(group);
  return names;
}

std::string recorded_lines(const fs::path& folder, const CaseSource& source, const Study& study) {
  std::error_code ignored;
  if (!fs::exists(folder / recorded_case_name, ignored)) return "";
  check_same_case(folder / recorded_case_name, source, study);
  std::string lines;
  for (const fs::directory_entry& file : fs::directory_iterator((folder / recorded_case_name).parent_path())) {
    if (file.path().extension() == ".jsonl") lines += read_file(file.path()) + "\n";
  }
  return lines;
}

void record_case(const fs::path& folder, const CaseSource& source, const Study& study) {
  const Json json{{"format", journal_format}, {"samples", study.samples}, {"keys", identity_of(source, study)}};
  write_file(folder / recorded_case_name, json.dump(1) + "\n");
  force_to_disk(folder / recorded_case_name);
}

Journal::Journal(const fs::path& folder, int group)
    : file_(folder / group_file_name(group)), stream_(file_, std::ios::app | std::ios::ate) {
  // Its last line may have no end.
  add(stream_.tellp() > 0 ? "\n" : "");
}

void Journal::add(const std::string& line) {
  if (!(stream_ << line << std::flush)) fail_to_write(file_);
}

}  // namespace talus
