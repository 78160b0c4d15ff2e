#include "output/field_files.hpp"
#include <fmt/format.h>
#include <fstream>

#include "output/result_folder.hpp"
#include "output/summary.hpp"

namespace talus {
namespace {

namespace fs = std::filesystem;

const char* const log_name = ".fields-log";
const char* const data_draft = ".fields.h5.part";
const char* const log_draft = ".fields-log.part";

void replace(const fs::path& draft, const fs::path& file) {
  force_to_disk(draft);
  if (std::rename(draft.c_str(), file.c_str()) != 0) fail_to_write(file);
}

}  // namespace

std::vector<std::string> FieldFiles::file_names() { return {data_name, index_name, log_name, data_draft, log_draft}; }

FieldFiles::FieldFiles(const Space& space, fs::path folder)
    : space_(space),
      folder_(std::move(folder)),
      index_(folder_ / index_name, folder_ / log_name, data_name, space.model().title) {
  grids_.emplace_back(space, FieldGrid::Kind::ground);
  if (space.ranks().any(space.cover().owned_cracks > 0)) grids_.emplace_back(space, FieldGrid::Kind::fractures);
}

std::string FieldFiles::stamp() const {
  std::string text;
  for (const char* name : {data_name, log_name}) {
    std::error_code ignored;
    if (!space_.ranks().is_root()) break;
    text += fmt::format("{} {} ", fs::file_size(folder_ / name, ignored),
                        fs::last_write_time(folder_ / name, ignored).time_since_epoch().count());
  }
  return space_.ranks().broadcast_text(text, 0);
}

bool FieldFiles::open() {
  const Ranks& ranks = space_.ranks();
  // The draft of the data is the first to be made, and the first to be renamed.
  ranks.on_root([this] {
    if (fs::exists(folder_ / log_draft) && !fs::exists(folder_ / data_draft))
      replace(folder_ / log_draft, folder_ / log_name);
  });
  const bool is_complete = stamp() == resumed_stamp_ || write_anew() == outputs_ * std::ssize(grids_);
  for (FieldGrid& grid : grids_) grid.release_cells();
  ranks.on_root([this] { index_.rewrite(); });
  return is_complete;
}

long long FieldFiles::write_anew() {
  const Ranks& ranks = space_.ranks();
  Hdf5File file(ranks, folder_ / data_draft, Hdf5File::Mode::create);
  file.set_attribute("/", "format", results_format);
  std::vector<FieldGroup> geometries;
  geometries.reserve(grids_.size());
  for (const FieldGrid& grid : grids_) geometries.push_back(grid.write_geometry(file));
  ranks.on_root([&] {
    fs::remove(folder_ / log_draft);
    append_to_log(folder_ / log_draft, geometries);
  });
  const long long copied = copy_outputs(file);
  file.close();
  ranks.together([this] { force_to_disk(folder_ / data_draft); });
  ranks.on_root([this] {
    force_to_disk(folder_ / log_draft);
    replace(folder_ / data_draft, folder_ / data_name);
    replace(folder_ / log_draft, folder_ / log_name);
  });
  return copied;
}

long long FieldFiles::copy_outputs(Hdf5File& file) const {
  const Ranks& ranks = space_.ranks();
  std::ifstream log;
  if (ranks.is_root()) log.open(folder_ / log_name);
  for (long long copied = 0;;) {
    std::string line;
    if (!read_whole_line(log, line)) line.clear();
    const std::optional<FieldGroup> group = FieldGroup::parse(ranks.broadcast_text(line, 0));
    if (!group || group->output >= resumed_outputs_) return copied;
    if (group->output == FieldGroup::geometry) continue;
    const std::optional<FieldGroup> copy = copy_group(ranks, *group, folder_ / data_name, file);
    if (!copy) return copied;
    ranks.on_root([&] { append_to_log(folder_ / log_draft, {*copy}); });
    ++copied;
  }
}

void FieldFiles::add(double time, const Space& whole, const FieldSampler& sampler) {
  std::vector<FieldGrid> grown;
  grown.reserve(grids_.size());
  for (std::size_t i = 0; &whole != &space_ && i < grids_.size(); ++i)
    grown.emplace_back(whole, i == 0 ? FieldGrid::Kind::ground : FieldGrid::Kind::fractures);
  const std::vector<FieldGrid>& grids = grown.empty() ? grids_ : grown;
  std::vector<FieldGrid::Values> values;
  space_.ranks().together([&] {
    for (const FieldGrid& grid : grids) values.push_back(grid.sample(sampler));
  });
  shown_time_ = outputs_ == 0 || time > shown_time_ ? time : shown_time_ + std::max(1e-6, 1e-6 * time);
  std::vector<FieldGroup> groups;
  Hdf5File file(space_.ranks(), folder_ / data_name, Hdf5File::Mode::extend);
  for (std::size_t i = 0; i < grids_.size(); ++i) {
    FieldGroup group{.output = outputs_, .time = time, .shown_time = shown_time_};
    if (!grown.empty()) group = grids[i].write_geometry(file, std::move(group));
    groups.push_back(grids[i].write(std::move(group), std::move(values[i]), file));
  }
  file.close();
  ++outputs_;
  space_.ranks().on_root([&] {
    append_to_log(folder_ / log_name, groups);
    index_.add(groups);
  });
}

void FieldFiles::finish() {
  space_.ranks().on_root([this] { index_.finish(); });
}

void FieldFiles::serialize(Archive& archive) {
  if (!archive.is_loading()) {
    space_.ranks().together([this] { force_to_disk(folder_ / data_name); });
    space_.ranks().on_root([this] { force_to_disk(folder_ / log_name); });
    resumed_stamp_ = stamp();
  }
  archive("outputs", outputs_);
  archive("shown_time", shown_time_);
  archive("stamp", resumed_stamp_);
  bool has_same_points = true;
  for (FieldGrid& grid : grids_) has_same_points = grid.serialize_order(archive) && has_same_points;
  resumed_outputs_ = has_same_points ? outputs_ : 0;
  if (!has_same_points) resumed_stamp_.clear();
}

}  // namespace talus
