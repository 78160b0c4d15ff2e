#include "study/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace talus {
namespace {

template <class Value = double>
const Value* figure_at(const Findings& findings, const Findings::Path& path) {
  for (const auto& [own, value] : findings.figures) {
    if (own == path) return std::get_if<Value>(&value);
  }
  return nullptr;
}

std::string with_unit(double value, const Unit& unit) {
  return fmt::format("{:.4g}{}{}", value, unit.symbol == units::one.symbol ? "" : " ",
                     unit.symbol == units::one.symbol ? "" : unit.symbol);
}

void add_output_lines(const Plan& plan, const Output& output, const Findings& findings,
                      std::vector<std::string>& lines) {
  const auto own = [&](const char* name) { return figure_at(findings, {"outputs", output.name, name}); };
  if (own("min") == nullptr || std::isnan(*own("min"))) return;
  lines.push_back(fmt::format("{}: {:.4g} to {}", output.name, *own("min"), with_unit(*own("max"), output.unit)));
  if (own("mean") != nullptr)
    lines.back() += fmt::format(", mean {:.4g}, deviation {:.3g}", *own("mean"), *own("deviation"));
  for (const Parameter& parameter : plan.parameters) {
    const auto by_key = [&](const char* name) {
      return figure_at(findings, {"outputs", output.name, name, parameter.key()});
    };
    if (const double* total = by_key("total"))
      lines.push_back(
          fmt::format("  {}: first order {:.3f}, total {:.3f}", parameter.key(), *by_key("first_order"), *total));
    if (const double* effect = by_key("mean_absolute_effect"))
      lines.push_back(fmt::format("  {}: mean absolute effect {}", parameter.key(), with_unit(*effect, output.unit)));
  }
}

}  // namespace

std::vector<std::string> warnings_of_runs(const Plan& plan, const std::vector<Run>& runs) {
  std::vector<std::string> warnings;
  const auto tell = [&](const auto& is_meant, const std::string& what) {
    const auto first = std::ranges::find_if(runs, is_meant);
    if (first == runs.end()) return;
    warnings.push_back(fmt::format("{} of {} runs {}; see `message` in study.csv. The first is run {}: {}",
                                   std::ranges::count_if(runs, is_meant), runs.size(), what, first->number,
                                   first->message));
  };
  const auto lacks_output = [](const Run& run) {
    return run.is_finished() && std::ranges::any_of(run.outputs, [](double value) { return std::isnan(value); });
  };
  const bool counts_failures = plan.failure && plan.settings.type != Study::Type::form;
  tell([](const Run& run) { return !run.is_finished(); },
       counts_failures ? "are unfinished, and count as failures" : "are unfinished");
  tell(lacks_output, counts_failures ? "lack an output, and count as failures if it is the limit's" : "lack an output");
  tell([&](const Run& run) { return run.is_finished() && !lacks_output(run) && !run.message.empty(); },
       "gave warnings");
  return warnings;
}

std::vector<std::string> headlines_of(const Plan& plan, const Findings& findings) {
  std::vector<std::string> lines;
  for (const Output& output : plan.outputs) add_output_lines(plan, output, findings, lines);
  for (const Parameter& parameter : plan.parameters) {
    const Unit unit = parameter.unit.value_or(units::one);
    if (const double* value = figure_at(findings, {"design_point", parameter.key()}))
      lines.push_back(fmt::format("{}: {} at the design point", parameter.key(), with_unit(*value, unit)));
    if (const double* value = figure_at(findings, {"best", parameter.key()})) {
      lines.push_back(fmt::format("{}: {}, standard error {:.2g}", parameter.key(), with_unit(*value, unit),
                                  *figure_at(findings, {"standard_error", parameter.key()})));
    }
  }
  if (const double* probability = figure_at(findings, {"failure_probability"})) {
    lines.push_back(fmt::format("Probability of failure: {:.3g}", *probability));
    if (const auto* interval = figure_at<std::vector<double>>(findings, {"failure_interval"}))
      lines.back() += fmt::format(" ({:.3g} to {:.3g} at 95 % confidence)", interval->front(), interval->back());
  }
  for (const auto& [name, words] : {std::pair{"reliability_index", "Reliability index"},
                                    {"interval_index", "Interval index"},
                                    {"misfit", "Misfit in deviations"}}) {
    const double* value = figure_at(findings, {name});
    if (value != nullptr && std::isfinite(*value)) lines.push_back(fmt::format("{}: {:.3f}", words, *value));
  }
  return lines;
}

}  // namespace talus
