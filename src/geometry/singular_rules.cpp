#include "geometry/singular_rules.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>

namespace talus {
namespace {

/// Gauss's points from `low` to `high`, in that order.
template <int Count, class Take>
void for_each_abscissa(double low, double high, const Take& take) {
  static_assert(Count % 2 == 0);
  using Gauss = boost::math::quadrature::gauss<double, Count>;
  for (int i = -Count / 2; i < Count / 2; ++i) {
    const int index = i < 0 ? -i - 1 : i;
    const double abscissa = std::copysign(Gauss::abscissa()[index], i + 0.5);
    take((low + high + abscissa * (high - low)) / 2, Gauss::weights()[index] * std::abs(high - low) / 2);
  }
}

/// Rays from the apex: the square of the abscissa along them takes out the root, and a hyperbolic sine across them
/// crowds them where the far side passes close by.
void add_fan(const Vec3& apex, const Vec3& from, const Vec3& to, double least_area, std::vector<WeightedPoint>& rule) {
  const double length = norm(to - from);
  const Vec3 along = (to - from) / length;
  const double start = dot(from - apex, along);
  const Vec3 foot = from - apex - start * along;
  const double height = norm(foot);
  if (!(height * length > least_area)) return;
  const double low = std::asinh(start / height);
  const double high = std::asinh((start + length) / height);
  const int parts = static_cast<int>(std::ceil((high - low) / 2));
  for (int part = 0; part < parts; ++part) {
    const auto limit = [&](int index) { return std::lerp(low, high, static_cast<double>(index) / parts); };
    for_each_abscissa<6>(limit(part), limit(part + 1), [&](double across, double across_weight) {
      const Vec3 ray = foot + height * std::sinh(across) * along;
      const double area = across_weight * height * height * std::cosh(across);
      for_each_abscissa<6>(0, 1, [&](double root, double weight) {
        rule.push_back({apex + root * root * ray, 2 * root * root * root * weight * area});
      });
    });
  }
}

}  // namespace

void add_singular_rule(const Simplex& triangle, const Vec3& pole, std::vector<WeightedPoint>& rule) {
  Vec3 apex = pole;
  double gap = triangle.distance(pole) > 0 ? HUGE_VAL : 0;
  for (int corner = 0; corner < 3; ++corner) {
    const Vec3 nearest = nearest_point(triangle.facet(corner), pole);
    if (norm(nearest - pole) >= gap) continue;
    gap = norm(nearest - pole);
    apex = nearest;
  }
  for (int corner = 0; corner < 3; ++corner)
    add_fan(apex, triangle.points[corner], triangle.points[(corner + 1) % 3], 1e-9 * triangle.volume(), rule);
}

void add_singular_rule(const Facet& segment, const Vec3& pole, std::vector<WeightedPoint>& rule) {
  const double length = norm(segment[1] - segment[0]);
  const bool leaves = norm(segment[0] - pole) <= norm(segment[1] - pole);
  const Vec3& near = segment[leaves ? 0 : 1];
  const Vec3 outward = (segment[leaves ? 1 : 0] - near) / length;
  const double gap = norm(near - pole);
  // The root counts from the near end, or rounding would take all digits of a short segment far away.
  const double least = std::sqrt(gap);
  const double span = length / (std::sqrt(gap + length) + least);
  for_each_abscissa<6>(leaves ? 0 : span, leaves ? span : 0, [&](double rise, double weight) {
    rule.push_back({near + rise * (2 * least + rise) * outward, 2 * (least + rise) * weight});
  });
}

}  // namespace talus
