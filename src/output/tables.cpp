#include "output/tables.hpp"

#include <fmt/format.h>

#include "output/figures.hpp"

namespace talus {
namespace {

Boundary::Set named_boundaries(const Case& model) {
  Boundary::Set named;
  for (const Condition& condition : model.conditions) named |= condition.on;
  return named;
}

std::vector<std::string> history_header(const Case& model) {
  std::vector<std::string> header = names_of(history_columns(model));
  header.insert(header.begin(), {"stage", "time"});
  return header;
}

}  // namespace

std::vector<HistoryColumn> history_columns(const Case& model) {
  std::vector<HistoryColumn> columns;
  for (const Probe& probe : model.probes) {
    if (probe.is_line()) continue;
    for (const ResultField field : result_fields(model, probe))
      columns.push_back({fmt::format("{}.{}", probe.name, name_of(model, field)), info(field).unit});
  }
  const Boundary::Set named = named_boundaries(model);
  for (std::size_t index = 0; index < model.boundaries.size(); ++index) {
    if (!named[index]) continue;
    const std::string& boundary = model.boundaries[index].name;
    for (const Substance substance : model.substances())
      columns.push_back({boundary + "." + substance_infos[substance].inflow, substance_infos[substance].rate});
    for (int axis = 0; model.mechanics && axis < model.dimension(); ++axis)
      columns.push_back({boundary + ".f" + "xyz"[axis], units::newton});
  }
  for (const Figure& figure : figures_of(model))
    columns.push_back({figure.owner.empty() ? figure.name : figure.owner + "." + figure.name, figure.unit});
  return columns;
}

std::vector<double> history_row(const Case& model, const ProbeSamples& samples, const StepTotals& totals,
                                const std::vector<double>& figures) {
  std::vector<double> row;
  for (std::size_t probe = 0; probe < samples.size(); ++probe) {
    for (const FieldSample& sample : samples[probe]) {
      for (const ResultField field : result_fields(model, model.probes[probe])) row.push_back(sample[field]);
    }
  }
  const Boundary::Set named = named_boundaries(model);
  for (std::size_t index = 0; index < model.boundaries.size(); ++index) {
    if (!named[index]) continue;
    for (const Substance substance : model.substances()) row.push_back(totals.of[substance].inflow[index]);
    for (int axis = 0; model.mechanics && axis < model.dimension(); ++axis) row.push_back(totals.force[index][axis]);
  }
  row.insert(row.end(), figures.begin(), figures.end());
  return row;
}

History::History(const Case& model, CsvFiles& files) : model_(model), file_(files.open(name, history_header(model))) {}

void History::add(const Stage& stage, double time, const ProbeSamples& samples, const StepTotals& totals,
                  const std::vector<double>& figures) {
  std::vector<double> row = history_row(model_, samples, totals, figures);
  row.insert(row.begin(), time);
  file_.add_row(stage.name, row);
  file_.flush();
}

Lines::Lines(const Case& model, CsvFiles& files) : model_(model) {
  for (std::size_t index = 0; index < model.probes.size(); ++index) {
    const Probe& probe = model.probes[index];
    std::vector<std::string> header{"stage", "time", "distance", "x", "y", "z"};
    for (const ResultField field : result_fields(model, probe)) header.emplace_back(talus::name_of(model, field));
    if (probe.is_line()) files_.emplace(index, files.open(name_of(probe), header));
  }
}

void Lines::add(const Stage& stage, double time, const ProbeSamples& samples) {
  for (auto& [index, file] : files_) {
    const std::vector<Vec3>& points = model_.probes[index].points;
    const std::vector<ResultField> fields = result_fields(model_, model_.probes[index]);
    for (std::size_t i = 0; i < points.size(); ++i) {
      std::vector<double> row{time, norm(points[i] - points[0]), points[i][0], points[i][1], points[i][2]};
      for (const ResultField field : fields) row.push_back(samples[index][i][field]);
      file.add_row(stage.name, row);
    }
    file.flush();
  }
}

void write_series(const Series& series, const std::filesystem::path& folder) {
  CsvFile file(folder / series_file_name(series), {"time", "value"});
  for (std::size_t row = 0; row < series.times().size(); ++row)
    file.add_row("", {series.times()[row], series.values()[row]});
  file.flush();
}

}  // namespace talus
