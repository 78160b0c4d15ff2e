#include "output/field_files.hpp"

#include "output/markup.hpp"
#include "output/result_folder.hpp"
#include "output/summary.hpp"

namespace talus {

FieldFiles::FieldFiles(const Space& space, std::filesystem::path folder) : space_(space), folder_(std::move(folder)) {
  Hdf5File file(space.ranks(), folder_ / data_name, Hdf5File::Mode::create);
  file.set_attribute("/", "format", results_format);
  grids_.emplace_back(space, FieldGrid::Kind::ground, file);
  if (space.ranks().any(space.cover().owned_cracks > 0)) grids_.emplace_back(space, FieldGrid::Kind::fractures, file);
  file.close();
}

void FieldFiles::add(double time, const FieldSampler& sampler) {
  std::vector<FieldGrid::Values> values;
  space_.ranks().together([&] {
    for (const FieldGrid& grid : grids_) values.push_back(grid.sample(sampler));
  });
  Hdf5File file(space_.ranks(), folder_ / data_name, Hdf5File::Mode::extend);
  for (std::size_t i = 0; i < grids_.size(); ++i) grids_[i].write(times_.size(), time, values[i], file);
  file.close();
  // Steady stages take no time, and a viewer shows only one state for each time.
  times_.push_back(times_.empty() || time > times_.back() ? time : times_.back() + std::max(1e-6, 1e-6 * time));
  space_.ranks().on_root([this] { write_index(); });
}

void FieldFiles::write_index() const {
  std::string text = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n"
      "<Information Name=\"title\" Value=\"{}\"/>\n",
      escaped(space_.model().title));
  for (const FieldGrid& grid : grids_) text += grid.index_text(times_, data_name);
  write_file(folder_ / index_name, text + "</Domain>\n</Xdmf>\n");
}

}  // namespace talus
