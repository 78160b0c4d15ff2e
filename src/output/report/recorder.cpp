#include "output/report/recorder.hpp"
#include <fmt/format.h>

#include "output/report/description.hpp"
#include "output/report/drivers.hpp"
#include "output/report/limits.hpp"
#include "output/report/packing.hpp"
#include "output/report/page.hpp"
#include "output/result_folder.hpp"

namespace talus::report {
namespace {

/// By field, then by point.
using FieldValues = std::vector<std::vector<double>>;

/// Two digits give more levels than a colour bar shows. Pore pressure gets a third, since it places the water table;
/// and so does displacement where it places the blocks.
Json packed_fields(const std::vector<ResultField>& fields, const FieldValues& values, int digits,
                   bool has_moved = false) {
  std::vector<std::pair<std::string_view, Json>> members;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const bool places = fields[i] == ResultField::pore_pressure || (has_moved && fields[i] <= ResultField::uz);
    members.emplace_back(info(fields[i]).name, pack_reals(values[i], places ? 3 : digits));
  }
  return Json::object(members);
}

/// Absent ground has NaN, which it passes over.
double greatest(const std::vector<double>& values, double sign) {
  double found = -HUGE_VAL;
  for (const double value : values) found = std::fmax(found, sign * value);
  return found;
}

/// The greatest squared displacement, pore pressure and suction, of those that the case has.
std::vector<double> peaks_of(const std::vector<ResultField>& fields, const FieldValues& values) {
  using enum ResultField;
  std::vector<double> peaks;
  std::vector<double> squares;
  for (std::size_t i = 0; i < fields.size() && !values[i].empty(); ++i) {
    if (fields[i] == pore_pressure) peaks = {greatest(values[i], 1), greatest(values[i], -1)};
    if (fields[i] != ux && fields[i] != uy && fields[i] != uz) continue;
    squares.resize(values[i].size());
    for (std::size_t point = 0; point < squares.size(); ++point) squares[point] += values[i][point] * values[i][point];
  }
  if (!squares.empty()) peaks.push_back(greatest(squares, 1));
  return peaks;
}

/// Of a long line, the points nearest to fewer even ones.
FieldValues profile_values(const std::vector<ResultField>& fields, const std::vector<FieldSample>& line) {
  const std::size_t intervals = std::min(line.size(), limits::profile_points) - 1;
  FieldValues values(fields.size());
  for (std::size_t point = 0; point <= intervals; ++point) {
    const FieldSample& sample = line[(point * (line.size() - 1) + intervals / 2) / intervals];
    for (std::size_t i = 0; i < fields.size(); ++i) values[i].push_back(sample[fields[i]]);
  }
  return values;
}

/// The sections stay where they were, whatever has become of the probes.
std::optional<std::array<double, 2>> saved_cuts(const Memento* saved) {
  std::optional<std::array<double, 2>> cuts;
  if (saved != nullptr) Archive::from (*saved)("cuts", cuts);
  return cuts;
}

Json fractures_json(const Space& space, const FractureDrawing& fractures) {
  return Json::object({{"mesh", mesh_json(space, fractures.mesh())}, {"isComplete", fractures.is_complete()}});
}

Json drawing_json(const Space& space, const Views& views, const FractureDrawing& fractures) {
  return Json::object({{"views", views.json()}, {"fractures", fractures_json(space, fractures)}});
}

bool has_large_displacement_by(const Case& model, int stage) {
  return std::ranges::any_of(std::span(model.stages).first(stage + 1), [](const Stage& own) {
    return own.type->dynamics() != nullptr && own.type->dynamics()->has_large_displacement;
  });
}

std::string line_signature(const Probe& probe) {
  return fmt::format("{} {} {} {}", fmt::join(probe.points.front().components, " "),
                     fmt::join(probe.points.back().components, " "), probe.points.size(), probe.fracture);
}

}  // namespace

Recorder::Recorder(const Space& space, bool is_check, const Memento* saved)
    : space_(space),
      is_check_(is_check),
      fields_(result_fields(space.model())),
      drawing_{Views(space, saved_cuts(saved)), FractureDrawing(space)},
      histories_(space.model()),
      frames_(limits::frames, limits::frame_bytes) {
  if (saved == nullptr) return;
  Archive archive = Archive::from(*saved);
  space.ranks().on_root([&] { load(archive); });
}

std::vector<std::size_t> Recorder::profiled() const {
  std::vector<std::size_t> indices;
  for (std::size_t probe = 0; probe < space_.model().probes.size() && indices.size() < limits::line_probes; ++probe) {
    if (space_.model().probes[probe].is_line()) indices.push_back(probe);
  }
  return indices;
}

Json Recorder::profile_json(std::size_t probe, const std::vector<FieldSample>& line) const {
  const std::vector<ResultField> fields = result_fields(space_.model(), space_.model().probes[probe]);
  return Json::object({{"probe", probe}, {"fields", packed_fields(fields, profile_values(fields, line), 3)}});
}

std::string Recorder::drawing_signature() const {
  std::string signature = fmt::format("{} {} {}", data_format, drawing_.views.vertices(), drawing_.fractures.pieces());
  for (const ResultField field : fields_) signature.append(" ").append(info(field).name);
  return signature;
}

void Recorder::save(Archive& archive) {
  std::array<double, 2> cuts = drawing_.views.cuts();
  std::string drawing = drawing_signature();
  std::vector<std::string> lines;
  for (const std::size_t probe : profiled()) lines.push_back(line_signature(space_.model().probes[probe]));
  archive("cuts", cuts);
  archive("drawing", drawing);
  archive("lines", lines);
  archive("histories", histories_);
  archive("frames", frames_);
  archive.part("mechanisms", [this](Archive& own) {
    for (auto& [stage, mechanism] : mechanisms_) own(std::to_string(stage), mechanism);
  });
}

void Recorder::load(Archive& archive) {
  std::string drawing;
  std::vector<std::string> lines;
  archive("drawing", drawing);
  archive("lines", lines);
  archive("histories", histories_);
  if (drawing != drawing_signature()) return;
  archive("frames", frames_);
  frames_.change_each([&](const Json& frame) { return with_present_profiles(with_present_levels(frame), lines); });
  archive.part("mechanisms", [this](Archive& own) {
    for (const std::string& stage : own.names()) own(stage, mechanisms_[std::stoi(stage)]);
  });
  for (auto& [stage, mechanism] : mechanisms_) mechanism = with_present_levels(mechanism);
}

Json Recorder::with_present_levels(const Json& frame) const {
  const std::map<std::string, std::string> members = plain_members(frame.text()).value();
  return with_member(frame, "levels", [&](const Json&) {
    return levels_json(space_.model(), std::stoi(members.at("stage")), std::stod(members.at("time")));
  });
}

Json Recorder::with_present_profiles(const Json& frame, const std::vector<std::string>& earlier_lines) const {
  return with_member(frame, "profiles", [&](const Json& list) {
    const std::vector<Json> earlier = items_of(list);
    return Json::list(profiled(), [&](std::size_t index) {
      const Probe& probe = space_.model().probes[index];
      const auto same = std::ranges::find(earlier_lines, line_signature(probe));
      if (same == earlier_lines.end())
        return profile_json(index, std::vector(probe.points.size(), FieldSample::missing()));
      return with_member(earlier.at(same - earlier_lines.begin()), "probe",
                         [index](const Json&) { return Json(index); });
    });
  });
}

std::optional<Recorder::Drawing> Recorder::redrawn(const Space& whole) const {
  if (&whole == &space_) return {};
  return Drawing{Views(whole), FractureDrawing(whole)};
}

void Recorder::add_output(int stage, double time, const Space& whole, const FieldSampler& sampler,
                          const ProbeSamples& lines) {
  const std::optional<Drawing> own = redrawn(whole);
  const Drawing& drawing = own ? *own : drawing_;
  const FieldValues values = drawing.views.sample(sampler, fields_);
  const auto on_fractures =
      space_.model().fractures.empty() ? std::vector<ResultField>() : fracture_fields(space_.model());
  const FieldValues fracture_values = drawing.fractures.sample(sampler, on_fractures);
  const bool has_moved = has_large_displacement_by(space_.model(), stage);
  space_.ranks().on_root([&] {
    frames_.add(
        {stage, peaks_of(fields_, values),
         Json::object({{"stage", stage},
                       {"time", time},
                       {"step", step_},
                       {"mode", sampler.mode_number()},
                       {"levels", levels_json(space_.model(), stage, time)},
                       {"drawing", own ? drawing_json(whole, own->views, own->fractures) : Json()},
                       {"hasMoved", has_moved},
                       {"fields", packed_fields(fields_, values, 2, has_moved)},
                       {"fractures", Json::object({{"fields", packed_fields(on_fractures, fracture_values, 2)}})},
                       {"profiles", Json::list(profiled(), [&](std::size_t probe) {
                          return profile_json(probe, lines[probe]);
                        })}})});
  });
}

void Recorder::show_mechanism(int stage, double time, const Space& whole, const FieldSampler& sampler) {
  using enum ResultField;
  std::vector fields{mx, my, mz};
  fields.resize(space_.dimension());
  if (std::ranges::count(fields_, pore_pressure) > 0) fields.push_back(pore_pressure);
  const std::optional<Drawing> own = redrawn(whole);
  const FieldValues values = (own ? *own : drawing_).views.sample(sampler, fields);
  space_.ranks().on_root([&] {
    mechanisms_[stage] = Json::object({{"stage", stage},
                                       {"time", time},
                                       {"levels", levels_json(space_.model(), stage, time)},
                                       {"drawing", own ? drawing_json(whole, own->views, own->fractures) : Json()},
                                       {"fields", packed_fields(fields, values, 2)}});
    std::size_t bytes = 0;
    for (const auto& [index, mechanism] : mechanisms_) bytes += mechanism.text().size();
    if (bytes > limits::mechanism_bytes && mechanisms_.size() > 1) mechanisms_.erase(mechanisms_.begin());
  });
}

void Recorder::write(const std::filesystem::path& folder, const std::string& summary) const {
  const Case& model = space_.model();
  const Json data =
      Json::object({{"format", data_format},
                    {"title", model.title},
                    {"isCheck", is_check_},
                    {"summary", Json::verbatim(summary)},
                    {"model", description_json(model)},
                    {"views", drawing_.views.json()},
                    {"fractures", fractures_json(space_, drawing_.fractures)},
                    {"drivers", drivers_json(model)},
                    {"histories", histories_.json()},
                    {"outputTimes", frames_.offered()},
                    {"frames", frames_.json()},
                    {"mechanisms", Json::list(mechanisms_, [](const auto& of_stage) { return of_stage.second; })}});
  write_file(folder / data_name, data.text());
  write_file(folder / page_name, page_text(model.title, data.text()));
}

}  // namespace talus::report
