#include "study/variants.hpp"

#include <fmt/format.h>

#include <bit>

#include "model/read_case.hpp"
#include "model/toml_text.hpp"
#include "model/varying_material.hpp"
#include "study/draws.hpp"
#include "study/random_field.hpp"

namespace talus {
namespace {

void place_under(const std::string& key, Entry& entry) {
  entry.place.key = key;
  for (Entry& item : entry.items) place_under(item.name.empty() ? key : key + "." + item.name, item);
}

/// A misspelt name would make a new table, of which the reader would say only that it lacks keys.
void check_named_table(const Entry& root, const Place& key) {
  for (const std::string section : {"material", "joint", "series", "probe", "boundary"}) {
    const std::size_t start = section.size() + 1;
    const std::size_t end = key.key.find('.', start);
    if (!key.key.starts_with(section + ".") || end == std::string::npos || key.key[start] == '"') continue;
    const Entry* tables = root.find(section);
    const Entry name{.kind = Entry::Kind::text, .place = key, .text = key.key.substr(start, end - start)};
    name.index_among(tables != nullptr ? names_of(tables->items) : std::vector<std::string>(), section);
  }
}

Entry value_entry(const Parameter& parameter, double value) {
  if (!parameter.choices.empty()) return parameter.choices[static_cast<std::size_t>(value)];
  if (parameter.correlation_length) value = parameter.distribution.at_score(0);
  if (parameter.typed_unit.empty())
    return {.kind = Entry::Kind::number, .place = parameter.place, .number = value, .text = fmt::format("{}", value)};
  return {.kind = Entry::Kind::text,
          .place = parameter.place,
          .text = fmt::format("{} {}", value, parameter.unit.value_or(units::one).symbol)};
}

}  // namespace

void set_study_key(Entry& root, const Place& key, Entry value) {
  for (const std::string section : {"study", "title", "format", "output", "checkpoint", "motion"}) {
    if (key.key == section || key.key.starts_with(section + "."))
      throw InputError(key, "this key does not change what a run finds", "Vary a key of the model");
  }
  check_named_table(root, key);
  place_under(key.key, value);
  set_key(root, key, std::move(value));
}

Entry entries_of(const CaseSource& source, const Plan& plan, const Sample& sample) {
  Entry root = source.root;
  if (sample.scenario >= 0) {
    for (const Entry& setting : plan.settings.scenarios[sample.scenario].settings)
      set_study_key(root, {setting.place.file, setting.place.line, setting.name}, setting);
  }
  for (std::size_t index = 0; index < sample.values.size(); ++index)
    set_study_key(root, plan.parameters[index].place, value_entry(plan.parameters[index], sample.values[index]));
  return root;
}

Case case_of(const CaseSource& source, const Plan& plan, const Sample& sample, const Entry& entries) {
  Case model = case_of_entries(entries, source.file);
  if (model.stages.empty())
    throw InputError({source.file.string(), 0, "stage"}, "the case has no stage to run", "Add a [[stage]]");
  for (int index = 0; index < std::ssize(sample.values); ++index) {
    const Parameter& parameter = plan.parameters[index];
    if (!parameter.correlation_length) continue;
    Draws identity({plan.settings.seed, -1, index, std::bit_cast<std::int64_t>(sample.values[index])});
    const RandomField field(static_cast<std::int64_t>(identity()), *parameter.correlation_length);
    vary_material(model, entries, parameter.key(),
                  [field, distribution = parameter.distribution](const Vec3& position) {
                    return distribution.at_score(field.at(position));
                  });
  }
  return model;
}

std::vector<std::string> settings_of(const Plan& plan, const Sample& sample) {
  std::vector<std::string> settings;
  if (sample.scenario >= 0) {
    for (const Entry& setting : plan.settings.scenarios[sample.scenario].settings)
      settings.push_back(setting.name + "=" + text_of(setting));
  }
  for (std::size_t index = 0; index < sample.values.size(); ++index) {
    const Parameter& parameter = plan.parameters[index];
    settings.push_back(fmt::format("{}={}{}", parameter.key(), text_of(value_entry(parameter, sample.values[index])),
                                   parameter.correlation_length ? " (the median of a random field)" : ""));
  }
  return settings;
}

std::string geometry_of(const Entry& entries, const Case& model) {
  // Ground that can yield is split otherwise among the ranks, and `add` and `remove` name boundaries.
  std::string text = fmt::format("{} {}", model.has_inelastic_ground(), fmt::join(names_of(model.boundaries), ","));
  for (const char* name : {"model", "cover", "region", "boundary", "fracture"}) {
    if (const Entry* section = entries.find(name)) text += fmt::format("\n{} = {}", name, text_of(*section));
  }
  return text;
}

}  // namespace talus
