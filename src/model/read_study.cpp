#include "model/read_study.hpp"

#include <fmt/format.h>

#include "model/sections.hpp"

namespace talus {
namespace {

using Words = std::vector<std::string>;

void read_later(const Entry& /*entry*/) {}

Form any_quantity() { return {"quantity", forms::quantity(units::one).schema}; }

void require_keys(const Entry& table, const Words& keys, const std::string& user) {
  for (const std::string& key : keys) {
    if (table.find(key) == nullptr)
      table.fail(fmt::format("\"{}\" is missing", key), fmt::format("Add it: {} needs it", user));
  }
}

void refuse_keys(const Entry& table, const Words& keys, const std::string& user) {
  for (const std::string& key : keys) {
    if (const Entry* given = table.find(key)) given->fail(user + " has no use for it", "Remove it");
  }
}

std::string kind_of(const Study& study) { return fmt::format("a study of type \"{}\"", study.type_name()); }

bool is_any(const Study& study, std::initializer_list<Study::Type> types) {
  return std::ranges::count(types, study.type) > 0;
}

void declare_parameter(Keys& keys, Study::Parameter& parameter, const Case& model) {
  keys.custom("key", forms::text(), "As for `--set`, such as `material.clay.young`",
              [](const Entry& entry) { entry.string(); })
      .required();
  keys.custom("values", {"list", R"({"type":"array"})"}, "Of a sweep: whatever the key takes", [](const Entry& entry) {
    if (entry.list().empty()) entry.fail("the list is empty", "Give at least one value");
  });
  keys.word_among("distribution", {Study::law_names.begin(), Study::law_names.end()},
                  "Of a sampled parameter, which is independent of the others",
                  [&parameter](int index) { parameter.law = static_cast<Study::Law>(index); });
  keys.custom("mean", any_quantity(), "Of the quantity itself, also if it is lognormal", read_later);
  keys.custom("deviation", any_quantity(), "Its standard deviation", read_later);
  keys.custom("range", {"[low, high]", forms::list_of(any_quantity()).schema},
              "Of a uniform distribution or an interval; the bounds of a calibration",
              [](const Entry& entry) { entry.list_of(2, "values: the low and the high one"); });
  keys.per_axis("correlation_length", parameter.correlation_length, model.dimension(), units::metre,
                "Makes a material's property a random field, with correlation exp(-sum (lag / length)^2)")
      .above(0)
      .may_be_infinite();
}

void add_parameter(Study::Parameter& parameter, const Entry& table, Study& study) {
  using enum Study::Type;
  if (study.type == sweep) {
    refuse_keys(table, {"distribution", "mean", "deviation", "range"}, kind_of(study));
    require_keys(table, {"values"}, kind_of(study));
  } else if (is_any(study, {interval, calibration})) {
    refuse_keys(table, {"values", "distribution", "mean", "deviation"}, kind_of(study));
    require_keys(table, {"range"}, kind_of(study));
  } else {
    refuse_keys(table, {"values"}, kind_of(study));
    require_keys(table, {"distribution"}, kind_of(study));
    const std::string law = fmt::format("a {} distribution", table.find("distribution")->text);
    const bool is_uniform = parameter.law == Study::Law::uniform;
    refuse_keys(table, is_uniform ? Words{"mean", "deviation"} : Words{"range"}, law);
    require_keys(table, is_uniform ? Words{"range"} : Words{"mean", "deviation"}, law);
  }
  if (parameter.correlation_length && !is_any(study, {monte_carlo, latin_hypercube, sobol})) {
    table.find("correlation_length")
        ->fail(kind_of(study) + " cannot vary a random field", "Use monte_carlo, latin_hypercube or sobol");
  }
  const Entry& key = *table.find("key");
  for (const Study::Parameter& other : study.parameters) {
    if (other.table.find("key")->text == key.text)
      key.fail(key.text + " is a parameter already", "Keep one of the two");
  }
  parameter.table = table;
  study.parameters.push_back(parameter);
}

/// TOML makes tables of a dotted key without quotes.
void collect_settings(const Entry& table, const std::string& path, std::vector<Entry>& settings) {
  for (const Entry& item : table.table()) {
    if (item.kind == Entry::Kind::table && item.name.find('.') == std::string::npos) {
      collect_settings(item, path + item.name + ".", settings);
    } else {
      settings.emplace_back(item).name = path + item.name;
    }
  }
}

void declare_scenario(Keys& keys, Study::Scenario& scenario) {
  keys.text("name", scenario.name, "Names its rows").required();
  keys.custom("set", {"`{ \"KEY\" = value }`", R"({"type":"object"})"}, "The keys that it changes, as for `--set`",
              [&scenario](const Entry& entry) { collect_settings(entry, "", scenario.settings); })
      .fallback("none");
}

void declare_output(Keys& keys, Study::Output& output) {
  using enum Study::Take;
  keys.text("name", output.name, "Its column in `study.csv`").required();
  keys.custom("history", forms::text(), "A column of `history.csv`", read_later);
  keys.custom("figure", forms::text(), "A dotted path in the stage's entry of `summary.json`; lists count from 1",
              read_later);
  keys.custom("stage", names_form(), "A column may be taken over several", read_later).fallback("the last");
  keys.choice("take", output.take, {{"last", last}, {"min", min}, {"max", max}, {"peak", peak}},
              "Of the column; `peak` is its greatest size");
  keys.custom("time", {"s, or date", forms::quantity(units::second).schema},
              "In place of `take`: the column at this time of the run, interpolated", read_later);
  keys.exclusive({"history", "figure"}, true);
  keys.exclusive({"figure", "take", "time"}, false);
}

void declare_observation(Keys& keys) {
  keys.custom("history", forms::text(), "The column of `history.csv` that was measured", read_later).required();
  keys.custom("series", forms::text(), "The measurements; missing ones and those outside the run are skipped",
              read_later);
  keys.custom("value", any_quantity(), "In place of `series`: one measurement, at the end of `stage`", read_later);
  keys.custom("stage", names_form(), "Only these count", read_later).fallback("all");
  keys.custom("deviation", any_quantity(), "The standard deviation of a measurement", read_later).required();
  keys.exclusive({"series", "value"}, true);
}

void declare_failure(Keys& keys, Study& study) {
  keys.custom("output", forms::text(), "The output that decides", read_later).required();
  keys.custom("below", any_quantity(), "A run fails if the output is below this", read_later);
  keys.custom("above", any_quantity(), "Or above this", read_later);
  keys.exclusive({"below", "above"}, true);
  keys.check([&study](const Entry& table) { study.failure = table; });
}

void declare_lists(Keys& keys, Study& study, const Case& model) {
  constexpr auto list = KeyInfo::Nesting::list;
  declare_tables<Study::Parameter>(
      keys, "parameter", list, "A key that changes from run to run",
      [&model](Keys& own, Study::Parameter& parameter) { declare_parameter(own, parameter, model); },
      [&study](Study::Parameter& parameter, const Entry& table) { add_parameter(parameter, table, study); });
  declare_tables<Study::Scenario>(keys, "scenario", list, "Of a sweep: a named set of changes to the case",
                                  declare_scenario, [&study](Study::Scenario& scenario, const Entry& table) {
                                    check_name(scenario.name, *table.find("name"), names_of(study.scenarios));
                                    study.scenarios.push_back(scenario);
                                  });
  declare_tables<Study::Output>(
      keys, "output", list, "A number that is taken from each run", declare_output,
      [&study](Study::Output& output, const Entry& table) {
        Words taken = names_of(study.outputs);
        taken.insert(taken.end(), {"sample", "scenario", "failure_time", "misfit", "status", "message"});
        for (const Study::Parameter& parameter : study.parameters) taken.push_back(parameter.table.find("key")->text);
        check_name(output.name, *table.find("name"), taken);
        output.table = table;
        study.outputs.push_back(output);
      });
  declare_tables<Entry>(
      keys, "observation", list, "Of a calibration: measurements to fit",
      [](Keys& own, Entry&) { declare_observation(own); },
      [&study](Entry&, const Entry& table) { study.observations.push_back(table); });
}

void check_for_type(const Entry& table, const Study& study) {
  using enum Study::Type;
  const auto serves = [&](const Words& keys, std::initializer_list<Study::Type> types) {
    if (!is_any(study, types)) refuse_keys(table, keys, kind_of(study));
  };
  serves({"samples"}, {monte_carlo, latin_hypercube, morris, sobol});
  serves({"levels"}, {morris});
  serves({"scenario"}, {sweep});
  serves({"observation"}, {calibration});
  serves({"failure"}, {sweep, monte_carlo, latin_hypercube, form, sobol, interval});
  serves({"tolerance"}, {form, interval, calibration});
  serves({"step"}, {form, calibration});
  const auto needs = [&](const char* key, bool is_missing) {
    if (is_missing)
      table.fail(fmt::format("\"{}\" is missing", key), fmt::format("Add it: {} needs it", kind_of(study)));
  };
  needs("samples", is_any(study, {monte_carlo, latin_hypercube, morris, sobol}) && study.samples == 0);
  needs("parameter", study.parameters.empty() && study.scenarios.empty());
  needs("output", study.type != calibration && study.outputs.empty());
  needs("observation", study.type == calibration && study.observations.empty());
  needs("failure", study.type == form && !study.failure);
  if (study.levels % 2 != 0)
    table.find("levels")->fail("the number is odd", "Give an even one, so that all are visited");
}

}  // namespace

void declare_study(Keys& keys, Study& study, const Case& model) {
  keys.word_among("type", {Study::type_names.begin(), Study::type_names.end()},
                  "Which runs are made, and what is found",
                  [&study](int index) { study.type = static_cast<Study::Type>(index); })
      .required();
  keys.integer("samples", study.samples, "Runs; for `morris` paths, and for `sobol` rows of parameters + 2 runs")
      .at_least(1)
      .at_most(1000000)
      .fallback("");
  keys.integer("seed", study.seed, "Fixes the samples");
  keys.integer("ranks", study.ranks, "That share each run").at_least(1);
  keys.integer("levels", study.levels, "Of `morris`: the values that each parameter takes").at_least(2).at_most(100);
  keys.quantity("tolerance", study.tolerance, units::one,
                "Of a search: on the index, or in standard errors of the calibrated parameters")
      .above(0)
      .at_most(0.5);
  keys.quantity("step", study.step, units::one,
                "Of a search's differences: in deviations for `form`, in ranges for `calibration`")
      .above(0)
      .at_most(0.5)
      .fallback("0.25 and 0.005");
  keys.table("failure", "When a run counts as failed, besides when it does not finish",
             [&study](Keys& own) { declare_failure(own, study); });
  declare_lists(keys, study, model);
  keys.check([&study](const Entry& table) {
    study.place = table.place;
    check_for_type(table, study);
  });
}

}  // namespace talus
