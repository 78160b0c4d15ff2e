#include "output/report/fracture_drawing.hpp"

#include "geometry/polygon.hpp"
#include "output/report/limits.hpp"

namespace talus::report {

FractureDrawing::FractureDrawing(const Space& space) : space_(space), mesh_{.corners = space.dimension()} {
  group_cracks();
  drop_smallest();
  draw_pieces();
}

void FractureDrawing::group_cracks() {
  const Cover& cover = space_.cover();
  const double extent = space_.model().bounds.longest_edge();
  for (double spacing = 0;; spacing = std::max(1.5 * spacing, space_.model().cover.finest_size())) {
    std::map<std::array<int, 4>, std::vector<int>> groups;
    for (int index = 0; index < cover.owned_cracks; ++index) {
      const Crack& crack = cover.cracks[index];
      if (is_hairline(space_.painting(), crack)) continue;
      std::array<int, 4> key{crack.sheet, index};
      const Vec3 centre = mean_point(crack.facet);
      for (int axis = 0; spacing > 0 && axis < 3; ++axis) key[axis + 1] = static_cast<int>(centre[axis] / spacing);
      groups[key].push_back(index);
    }
    if (space_.ranks().sum(static_cast<double>(groups.size())) > limits::fracture_pieces && spacing < extent / 8)
      continue;
    for (auto& [key, cracks] : groups) pieces_.push_back(std::move(cracks));
    mesh_.spacing = spacing;
    return;
  }
}

void FractureDrawing::drop_smallest() {
  const auto area_of = [this](const std::vector<int>& cracks) {
    return std::transform_reduce(cracks.begin(), cracks.end(), 0.0, std::plus(),
                                 [this](int crack) { return area(space_.cover().cracks[crack].facet); });
  };
  for (double least = 1e-3 * std::pow(space_.model().cover.finest_size(), space_.dimension() - 1);
       space_.ranks().sum(static_cast<double>(pieces_.size())) > limits::fracture_pieces; least *= 1.2) {
    std::erase_if(pieces_, [&](const std::vector<int>& cracks) { return area_of(cracks) < least; });
    is_complete_ = false;
  }
}

void FractureDrawing::draw_pieces() {
  struct Corner {
    Vec3 point;
    int part;
    bool is_first;
  };
  std::vector<Corner> corners;
  for (const std::vector<int>& cracks : pieces_) {
    const Crack& first = space_.cover().cracks[cracks[0]];
    std::vector<Vec3> points;
    for (const int crack : cracks) std::ranges::copy(space_.cover().cracks[crack].facet, std::back_inserter(points));
    const Facet hull = convex_hull(points, first.normal, space_.dimension());
    for (const Vec3& point : hull)
      corners.push_back({point, space_.model().sheets[first.sheet].part, &point == hull.data()});
  }
  mesh_.vertices = {space_.painting().bounds().low, space_.painting().bounds().high};
  int piece = -1;
  int start = 0;
  for (const Corner& corner : space_.ranks().gather(corners)) {
    const int vertex = static_cast<int>(mesh_.vertices.size());
    mesh_.vertices.push_back(corner.point);
    if (corner.is_first) {
      ++piece;
      start = vertex;
    }
    if (vertex - start >= mesh_.corners - 1)
      mesh_.cells.push_back({{start, mesh_.corners == 2 ? vertex : vertex - 1, vertex}, corner.part, piece});
  }
}

std::vector<std::vector<double>> FractureDrawing::sample(const FieldSampler& sampler,
                                                         const std::vector<ResultField>& fields) const {
  std::vector<double> means;
  for (const std::vector<int>& cracks : pieces_) {
    FieldSample sum;
    double total = 0;
    std::array<double, 4> by_state{};
    for (const int crack : cracks) {
      const Facet& facet = space_.cover().cracks[crack].facet;
      const FieldSample sample = sampler.on_whole_crack(crack, std::array{mean_point(facet)})[0];
      if (std::isnan(sample[ResultField::state])) continue;
      for (const ResultField field : fields) sum[field] += area(facet) * sample[field];
      by_state[static_cast<int>(sample[ResultField::state])] += area(facet);
      total += area(facet);
    }
    const auto commonest = static_cast<double>(std::ranges::max_element(by_state) - by_state.begin());
    for (const ResultField field : fields)
      means.push_back(total == 0 ? std::nan("") : field == ResultField::state ? commonest : sum[field] / total);
  }
  means = space_.ranks().gather(means);
  std::vector<std::vector<double>> values(fields.size());
  for (std::size_t i = 0; i < means.size(); ++i) values[i % fields.size()].push_back(means[i]);
  return values;
}

}  // namespace talus::report
