#include "output/results.hpp"

#include "output/report/page.hpp"
#include "output/report/recorder.hpp"
#include "output/result_folder.hpp"

namespace talus {
namespace {

const char* const summary_name = "summary.json";

}  // namespace

std::vector<std::string> Results::file_names(Purpose purpose) const {
  const Case& model = space_.model();
  std::vector<std::string> names{summary_name};
  if (model.output.report) names.insert(names.end(), {report::page_name, report::data_name});
  for (const Fracture& fracture : model.fractures) {
    if (!fracture.generated.empty()) names.push_back(set_file_name(fracture));
  }
  if (purpose == Purpose::check) {
    for (const auto& series : model.series) names.push_back(series_file_name(*series));
    return names;
  }
  names.emplace_back(History::name);
  for (const Probe& probe : model.probes) {
    if (probe.is_line()) names.push_back(Lines::name_of(probe));
  }
  if (model.output.fields) names.insert(names.end(), {FieldFiles::data_name, FieldFiles::index_name});
  return names;
}

Results::Results(const Space& space, std::filesystem::path folder, Purpose purpose, Timings& timings)
    : space_(space), folder_(std::move(folder)), timings_(timings), probes_(space) {
  const Timings::Scope scope(timings, Phase::output);
  const Case& model = space.model();
  space.ranks().on_root([&] {
    claim_folder(folder_, file_names(purpose), purpose == Purpose::run);
    for (const Fracture& fracture : model.fractures) {
      if (!fracture.generated.empty()) write_file(folder_ / set_file_name(fracture), fracture.generated);
    }
    if (purpose == Purpose::check) {
      for (const auto& series : model.series) write_series(*series, folder_);
    } else {
      history_.emplace(model, folder_);
      lines_.emplace(model, folder_);
    }
  });
  if (purpose == Purpose::run && model.output.fields) fields_.emplace(space, folder_);
  if (model.output.report) report_ = std::make_unique<report::Recorder>(space, purpose == Purpose::check);
}

Results::~Results() = default;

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
  if (fields_) fields_->add(time, sampler);
  if (report_) report_->add_output(stage, time, sampler, samples);
}

void Results::show_mechanism(int stage, double time, const FieldSampler& sampler) {
  const Timings::Scope scope(timings_, Phase::output);
  if (report_) report_->show_mechanism(stage, time, sampler);
}

void Results::finish(const RunRecord& run) {
  const std::string summary = summary_json(space_, run, timings_);
  space_.ranks().on_root([&] {
    write_file(folder_ / summary_name, summary);
    if (report_) report_->write(folder_, summary);
  });
}

}  // namespace talus
