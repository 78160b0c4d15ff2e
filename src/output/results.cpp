#include "output/results.hpp"
#include <fmt/format.h>

#include "output/report/page.hpp"
#include "output/report/recorder.hpp"
#include "output/result_folder.hpp"

namespace talus {
namespace {

const char* const summary_name = "summary.json";

}  // namespace

std::vector<std::string> Results::file_names() const {
  const Case& model = space_.model();
  std::vector<std::string> names{summary_name};
  if (model.output.report) names.insert(names.end(), {report::page_name, report::data_name});
  for (const Fracture& fracture : model.fractures) {
    if (!fracture.generated.empty()) names.push_back(set_file_name(fracture));
  }
  if (purpose_ == Purpose::check) {
    for (const auto& series : model.series) names.push_back(series_file_name(*series));
    return names;
  }
  names.emplace_back(History::name);
  for (const Probe& probe : model.probes) {
    if (probe.is_line()) names.push_back(Lines::name_of(probe));
  }
  if (model.output.fields || fields_) std::ranges::copy(FieldFiles::file_names(), std::back_inserter(names));
  return names;
}

Results::Results(const Space& space, std::filesystem::path folder, Purpose purpose, Timings& timings)
    : space_(space),
      folder_(std::move(folder)),
      purpose_(purpose),
      timings_(timings),
      probes_(space),
      tables_(folder_) {
  space.ranks().on_root([this] { check_claim(folder_, file_names()); });
}

std::vector<std::string> Results::open(const Memento* saved, double time) {
  const Timings::Scope scope(timings_, Phase::output);
  const Case& model = space_.model();
  const Memento nothing;
  Archive archive = Archive::from(saved != nullptr ? *saved : nothing);
  // Fields that the case no longer asks for are still kept up to the checkpoint.
  if (purpose_ == Purpose::run && (model.output.fields || archive.has("fields"))) fields_.emplace(space_, folder_);
  std::string shortened;
  space_.ranks().on_root([&] {
    open_tables(archive, time);
    shortened = fmt::format("{}", fmt::join(tables_.settle(), ", "));
  });
  if (fields_) {
    archive("fields", *fields_);
    if (!fields_->open()) shortened.append(shortened.empty() ? "" : ", ").append(FieldFiles::data_name);
  }
  if (model.output.report)
    report_ =
        std::make_unique<report::Recorder>(space_, purpose_ == Purpose::check, saved ? saved->find("report") : nullptr);
  shortened = space_.ranks().broadcast_text(shortened, 0);
  if (shortened.empty()) return {};
  return {fmt::format("{}: results from before the checkpoint are missing in {}. The run goes on without them.",
                      folder_.string(), shortened)};
}

void Results::open_tables(Archive& saved, double time) {
  const Case& model = space_.model();
  saved.part("tables", [&](Archive& own) { tables_.serialize(own, time); });
  std::vector<std::string> resumed = tables_.resumed();
  if (saved.has("fields")) std::ranges::copy(FieldFiles::file_names(), std::back_inserter(resumed));
  claim_folder(folder_, file_names(), purpose_ == Purpose::run, resumed);
  for (const Fracture& fracture : model.fractures) {
    if (!fracture.generated.empty()) write_file(folder_ / set_file_name(fracture), fracture.generated);
  }
  if (purpose_ == Purpose::check) {
    for (const auto& series : model.series) write_series(*series, folder_);
  } else {
    history_.emplace(model, tables_);
    lines_.emplace(model, tables_);
  }
}

void Results::save(Archive& archive, double time) {
  if (fields_) archive("fields", *fields_);
  space_.ranks().on_root([&] {
    archive.part("tables", [&](Archive& own) { tables_.serialize(own, time); });
    if (report_) archive.part("report", [this](Archive& own) { report_->save(own); });
  });
}

Results::~Results() = default;

void Results::follow_ground(const Space& whole, const Space& standing) {
  present_ = &whole;
  probes_.place(standing);
}

void Results::add_step(int stage, double time, const FieldSampler& sampler, const StepTotals& totals,
                       const Effort& effort, const std::vector<double>& figures) {
  const Timings::Scope scope(timings_, Phase::output);
  const ProbeSamples samples = probes_.sample(sampler, false);
  space_.ranks().on_root([&] {
    history_.value().add(space_.model().stages[stage], time, samples, totals, figures);
    if (report_) report_->add_step({stage, time, samples, totals, effort, figures});
  });
}

void Results::add_output(int stage, double time, const FieldSampler& sampler) {
  const Timings::Scope scope(timings_, Phase::output);
  const ProbeSamples samples = probes_.sample(sampler, true);
  space_.ranks().on_root([&] { lines_.value().add(space_.model().stages[stage], time, samples); });
  if (fields_ && space_.model().output.fields) fields_->add(time, *present_, sampler);
  if (report_) report_->add_output(stage, time, *present_, sampler, samples);
}

void Results::show_mechanism(int stage, double time, const FieldSampler& sampler) {
  const Timings::Scope scope(timings_, Phase::output);
  if (report_) report_->show_mechanism(stage, time, *present_, sampler);
}

void Results::finish(const RunRecord& run) {
  if (fields_) fields_->finish();
  const std::string summary = summary_json(*present_, run, timings_);
  space_.ranks().on_root([&] {
    write_file(folder_ / summary_name, summary);
    if (report_) report_->write(folder_, summary);
  });
}

}  // namespace talus
