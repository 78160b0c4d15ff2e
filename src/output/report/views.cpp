#include "output/report/views.hpp"

#include <utility>

#include "cover/bodies.hpp"
#include "output/report/limits.hpp"
#include "output/report/packing.hpp"

namespace talus::report {
namespace {

/// Through the first probe that is well inside the model along this axis, or else through the middle.
double section_position(const Case& model, int axis) {
  const double middle = model.bounds.centre()[axis];
  for (const Probe& probe : model.probes) {
    const double position = probe.points.front()[axis];
    const bool is_inside = std::abs(position - middle) < 0.45 * model.bounds.extent()[axis];
    if (is_inside && probe.points.back()[axis] == position) return position;
  }
  return middle;
}

/// The different sets of conditions that act on the cells, and the index of each cell's set.
std::pair<Json, std::vector<int>> condition_sets(const Case& model, const Mesh& mesh) {
  std::vector<std::vector<int>> sets{{}};
  std::vector<int> indices;
  for (const Mesh::Cell& cell : mesh.cells) {
    std::vector<int> acting;
    for (int index = 0; cell.boundaries.any() && index < std::ssize(model.conditions); ++index) {
      if ((model.conditions[index].on & cell.boundaries).any()) acting.push_back(index);
    }
    indices.push_back(static_cast<int>(std::ranges::find(sets, acting) - sets.begin()));
    if (indices.back() == std::ssize(sets)) sets.push_back(acting);
  }
  return {Json::list(sets, [](const std::vector<int>& set) { return Json::list(set); }), indices};
}

/// Keeps the first and the last source of each vertex, which tend to lie on opposite sides of it.
void thin_sources(std::vector<Mesh::Source>& sources) {
  std::map<int, std::pair<int, int>> ends;
  for (const Mesh::Source& source : sources)
    ends.try_emplace(source.vertex, source.element, 0).first->second.second = source.element;
  std::erase_if(sources, [&](const Mesh::Source& source) {
    const auto [first, last] = ends.at(source.vertex);
    return source.element != first && source.element != last;
  });
}

/// The block of each owned element. Blocks count in the order of their first elements, whatever the partition.
std::vector<int> ordered_blocks(const Space& space) {
  struct Member {
    std::uint64_t cell;
    int ordinal;
    int block;
  };
  const Cover& cover = space.cover();
  Bodies blocks = find_blocks(space.ranks(), cover);
  blocks.body_of.resize(cover.owned_elements);
  std::vector<Member> firsts;
  std::vector<bool> is_seen(blocks.count);
  // The owned elements are in the order of their keys.
  for (int element = 0; element < cover.owned_elements; ++element) {
    const int block = blocks.body_of[element];
    if (!is_seen[block]) firsts.push_back({cover.cell_of(element).key, cover.elements[element].ordinal, block});
    is_seen[block] = true;
  }
  firsts = space.ranks().gather(firsts);
  std::ranges::sort(firsts, {}, [](const Member& first) { return std::pair(first.cell, first.ordinal); });
  std::vector<int> numbers(blocks.count, -1);
  int count = 0;
  for (const Member& first : firsts) {
    if (numbers[first.block] < 0) numbers[first.block] = count++;
  }
  space.ranks().broadcast(numbers);
  for (int& block : blocks.body_of) block = numbers[block];
  return std::move(blocks.body_of);
}

constexpr int wall_kinds = 3;

/// By element: 1 or 2 on either side of a crack, and otherwise 0. It keeps the jump sharp where a crack cuts no block
/// off.
std::vector<int> wall_sides(const Space& space) {
  std::vector<int> sides(space.cover().elements.size());
  for (const Crack& crack : space.cover().cracks) {
    const bool is_turned = dot(crack.normal, area_vector(space.model().sheets[crack.sheet].facet)) < 0;
    for (int wall = 0; wall < 2 && crack.elements[0] != crack.elements[1]; ++wall)
      sides[crack.elements[wall]] = std::max(sides[crack.elements[wall]], (wall == 1) == is_turned ? 1 : 2);
  }
  return sides;
}

}  // namespace

Json mesh_json(const Space& space, const Mesh& mesh) {
  const auto coordinates = [&](int axis) {
    std::vector<double> values;
    for (const Vec3& vertex : mesh.vertices) values.push_back(space.position(vertex)[axis]);
    return pack_reals(values, 3);
  };
  const auto of_cells = [&](int Mesh::Cell::*member) {
    std::vector<int> values;
    for (const Mesh::Cell& cell : mesh.cells) values.push_back(cell.*member);
    return pack_integers(values);
  };
  std::vector<int> corners;
  for (const Mesh::Cell& cell : mesh.cells)
    corners.insert(corners.end(), cell.vertices.begin(), cell.vertices.begin() + mesh.corners);
  const auto [sets, set_of_cell] = condition_sets(space.model(), mesh);
  return Json::object({{"spacing", mesh.spacing},
                       {"coordinates", Json::list(std::array{0, 1, 2}, coordinates)},
                       {"corners", pack_integers(corners)},
                       {"regions", of_cells(&Mesh::Cell::region)},
                       {"blocks", of_cells(&Mesh::Cell::block)},
                       {"flags", of_cells(&Mesh::Cell::flags)},
                       {"ranks", of_cells(&Mesh::Cell::rank)},
                       {"conditionSets", sets},
                       {"conditions", pack_integers(set_of_cell)}});
}

Views::Views(const Space& space, const std::optional<std::array<double, 2>>& cuts)
    : space_(space),
      cuts_(cuts.value_or(std::array{section_position(space.model(), 0), section_position(space.model(), 1)})) {
  if (!space.model().fractures.empty()) blocks_ = ordered_blocks(space);
  if (space.dimension() == 2) {
    add_flat({"plane", {}}, plane_tiles(space.cover()), limits::plane_triangles);
  } else {
    views_.push_back({"surface", join_area(surface_tiles(space.cover(), space.model().has_large_displacement()),
                                           limits::surface_triangles)});
    add_section(1);
    add_section(0);
  }
  link_sources();
}

Mesh Views::join_area(Tiles tiles, int most) const {
  const double fullness = space_.ranks().sum(static_cast<double>(tiles.items.size())) / most;
  const int regions = static_cast<int>(space_.model().regions.size());
  // Merging would open the seams.
  const bool parts_walls = space_.model().has_growth() && fullness <= 1;
  const std::vector<int> walls = parts_walls ? wall_sides(space_) : std::vector<int>();
  for (Tile& tile : tiles.items)
    tile.region += blocks_.empty()
                       ? 0
                       : regions * (wall_kinds * blocks_[tile.element] + (walls.empty() ? 0 : walls[tile.element]));
  if (fullness <= 1.0 / 16) subdivide(tiles);
  Mesh mesh = join_tiles(space_.ranks(), tiles, space_.painting().bounds(), most);
  // Sampling is most of a report's cost, and small elements hardly differ from their neighbours.
  if (fullness > 0.5) thin_sources(mesh.sources);
  for (Mesh::Cell& cell : mesh.cells) {
    cell.block = cell.region / regions / wall_kinds;
    cell.region %= regions;
  }
  return mesh;
}

void Views::add_flat(View view, FlatTiles tiles, int most) {
  view.area = join_area(std::move(tiles.area), most);
  view.outline = join_tiles(space_.ranks(), tiles.outline, space_.painting().bounds(), limits::outline_segments);
  views_.push_back(std::move(view));
}

void Views::add_section(int axis) {
  const double position = cuts_[axis];
  // Seen so that the other level axis runs to the right.
  const Plane plane{axis == 0 ? Vec3::axis(0) : -Vec3::axis(1),
                    (position - space_.painting().origin()[axis]) * Vec3::axis(axis)};
  add_flat({.kind = "section", .area = {}, .axis = axis, .position = position},
           section_tiles(space_.cover(), plane, space_.painting().tolerance()), limits::section_triangles);
}

void Views::link_sources() {
  std::map<int, int> places;
  std::vector<int> vertices;
  std::vector<int> counts;
  int first_vertex = 0;
  for (View& view : views_) {
    for (const auto& [element, vertex, point] : std::exchange(view.area.sources, {})) {
      const auto [place, is_new] = places.try_emplace(first_vertex + vertex, static_cast<int>(vertices.size()));
      if (is_new) {
        vertices.push_back(place->first);
        counts.push_back(0);
      }
      ++counts[place->second];
      sources_.push_back({element, place->second, point});
    }
    first_vertex += static_cast<int>(space_.ranks().max(static_cast<double>(view.area.vertices.size())));
  }
  std::ranges::stable_sort(sources_, {}, &Mesh::Source::element);
  own_vertices_ = vertices.size();
  vertex_of_sum_ = space_.ranks().gather(vertices);
  counts = space_.ranks().gather(counts);
  source_counts_.resize(space_.ranks().is_root() ? first_vertex : 0);
  for (std::size_t sum = 0; sum < counts.size(); ++sum) source_counts_[vertex_of_sum_[sum]] += counts[sum];
}

std::vector<double> Views::own_sums(const FieldSampler& sampler, const std::vector<ResultField>& fields) const {
  std::vector<double> sums(own_vertices_ * fields.size());
  std::vector<Vec3> points;
  for (auto source = sources_.begin(); source != sources_.end();) {
    const int element = source->element;
    points.clear();
    for (auto next = source; next != sources_.end() && next->element == element; ++next) points.push_back(next->point);
    for (const FieldSample& sample : sampler.at_whole(element, points)) {
      for (std::size_t i = 0; i < fields.size(); ++i) sums[source->vertex * fields.size() + i] += sample[fields[i]];
      ++source;
    }
  }
  return sums;
}

std::vector<std::vector<double>> Views::sample(const FieldSampler& sampler,
                                               const std::vector<ResultField>& fields) const {
  std::vector<double> sums;
  space_.ranks().together([&] { sums = own_sums(sampler, fields); });
  sums = space_.ranks().gather(sums);
  std::vector values(fields.size(), std::vector<double>(source_counts_.size()));
  for (std::size_t sum = 0; sum < vertex_of_sum_.size(); ++sum) {
    const int vertex = vertex_of_sum_[sum];
    for (std::size_t i = 0; i < fields.size(); ++i)
      values[i][vertex] += sums[sum * fields.size() + i] / source_counts_[vertex];
  }
  return values;
}

Json Views::json() const {
  return Json::list(views_, [this](const View& view) {
    return Json::object({{"kind", view.kind},
                         {"axis", view.axis},
                         {"position", view.position},
                         {"area", mesh_json(space_, view.area)},
                         {"outline", mesh_json(space_, view.outline)}});
  });
}

}  // namespace talus::report
