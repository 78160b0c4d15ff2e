#include "model/fracture_set.hpp"

#include <fmt/format.h>

#include <numbers>
#include <random>

#include "geometry/polygon.hpp"
#include "geometry/quadrature.hpp"
#include "model/region_map.hpp"

namespace talus {
namespace {

using std::numbers::pi;

constexpr double degrees = 180 / pi;
constexpr std::size_t most_fractures = 2'000'000;

/// Measures what lies in the ground: exactly within the model's box, and by samples within that.
class GroundGauge {
 public:
  explicit GroundGauge(const Case& model) : model_(model), regions_(model) {
    for (int axis = 0; axis < model.dimension(); ++axis) {
      walls_.push_back({-Vec3::axis(axis), model.bounds.low});
      walls_.push_back({Vec3::axis(axis), model.bounds.high});
    }
  }

  double volume() const {
    constexpr int samples = 50000;
    const Vec3 irrational{0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
    const Vec3 extent = model_.bounds.extent();
    int inside = 0;
    for (int sample = 1; sample <= samples; ++sample) {
      Vec3 point = model_.bounds.low;
      for (int axis = 0; axis < 3; ++axis) point[axis] += std::fmod(sample * irrational[axis], 1) * extent[axis];
      inside += holds(point) ? 1 : 0;
    }
    return extent[0] * extent[1] * (model_.dimension() == 3 ? extent[2] : 1) * inside / samples;
  }

  double area_inside(const Facet& whole) const {
    const Facet facet = clip(whole, walls_, 0);
    if (facet.empty()) return 0;
    std::vector<WeightedPoint> rule;
    constexpr int stretches = 32;
    for (int i = 0; facet.size() == 2 && i < stretches; ++i)
      rule.push_back({facet[0] + (i + 0.5) / stretches * (facet[1] - facet[0]), area(facet) / stretches});
    if (facet.size() > 2) add_facet_rule(facet, 2, rule);
    double inside = 0;
    for (const auto& [point, weight] : rule) inside += holds(point) ? weight : 0;
    return inside;
  }

 private:
  bool holds(const Vec3& point) const { return regions_.is_ground(regions_.label_at(point)); }

  const Case& model_;
  RegionMap regions_;
  std::vector<Plane> walls_;
};

}  // namespace

/// The standard library's distributions differ between its makers, and so are not used.
class FractureSet::Sampler {
 public:
  Sampler(const FractureSet& set, const Case& model)
      : set_(set), dimension_(model.dimension()), box_(model.bounds.grown(set.longest_ / 2)), random_(set.seed_) {}

  /// With its row of the table.
  std::pair<FractureShape, std::vector<double>> draw() {
    Vec3 centre;
    for (int axis = 0; axis < dimension_; ++axis) centre[axis] = std::lerp(box_.low[axis], box_.high[axis], uniform());
    const double radius = length() / 2;
    if (dimension_ == 2) {
      const double dip = set_.dip_ / degrees + von_mises();
      const Vec3 start = centre - radius * Vec3{std::cos(dip), -std::sin(dip)};
      const Vec3 end = 2 * centre - start;
      return {{{start, end}}, {start[0], start[1], end[0], end[1]}};
    }
    const Vec3 pole = fisher_pole();
    const double dip = std::acos(std::min(pole[2], 1.0)) * degrees;
    const double direction = std::fmod(std::atan2(pole[0], pole[1]) * degrees + 360, 360);
    return {{{centre}, pole_of(dip, direction), radius}, {centre[0], centre[1], centre[2], dip, direction, radius}};
  }

 private:
  /// Above 0 and below 1.
  double uniform() { return (static_cast<double>(random_() >> 12U) + 0.5) * 0x1p-52; }

  double length() {
    const double ratio = set_.longest_ / set_.shortest_;
    const double power = 1 - set_.exponent_;
    if (std::abs(power) < 1e-9) return set_.shortest_ * std::pow(ratio, uniform());
    return set_.shortest_ * std::pow(std::lerp(1, std::pow(ratio, power), uniform()), 1 / power);
  }

  /// By rejection from a window that holds all but a negligible part of it.
  double von_mises() {
    if (!set_.fisher_) return 0;
    const double window = *set_.fisher_ > 10 ? 8 / std::sqrt(*set_.fisher_) : pi;
    while (true) {
      const double angle = window * (2 * uniform() - 1);
      if (std::log(uniform()) < -2 * *set_.fisher_ * std::pow(std::sin(angle / 2), 2)) return angle;
    }
  }

  Vec3 fisher_pole() {
    Vec3 pole = pole_of(set_.dip_, set_.dip_direction_);
    if (set_.fisher_) {
      const double concentration = std::max(*set_.fisher_, 1e-9);
      const double cosine = 1 + std::log1p(uniform() * std::expm1(-2 * concentration)) / concentration;
      const double turn = 2 * pi * uniform();
      const auto [first, second] = axes_across(pole);
      pole = cosine * pole +
             std::sqrt(std::max(1 - cosine * cosine, 0.0)) * (std::cos(turn) * first + std::sin(turn) * second);
    }
    return pole[2] < 0 ? -pole : pole;
  }

  const FractureSet& set_;
  int dimension_;
  /// Of the centres of all that may reach the model.
  Box box_;
  std::mt19937_64 random_;
};

void FractureSet::declare(Keys& keys, int dimension) {
  keys.integer("seed", seed_, "It alone decides the set").required();
  keys.quantity("intensity", intensity_, units::per_metre, "Length per area, or area per volume, within the model")
      .above(0)
      .required();
  keys.quantity("dip", dip_, units::degree, "The mean, below the horizontal; in 2D towards +x")
      .at_least(-180)
      .at_most(180);
  keys.quantity("dip_direction", dip_direction_, units::degree, "3D: clockwise from +y");
  keys.quantity("fisher", fisher_, units::one, "The concentration of the normals, in 2D von Mises'; 0 is any way")
      .at_least(0)
      .fallback("all parallel");
  keys.custom("length", {"m, or `{ min, max, exponent }`", R"({"type":["number","string","object"]})"},
              "Of a trace, or a disk's diameter; or with a density proportional to length^-exponent",
              [this](const Entry& entry) { read_length(entry); })
      .required();
  keys.check([dimension](const Entry& table) {
    if (dimension == 2 && table.find("dip_direction") != nullptr)
      table.find("dip_direction")->fail("a section has no dip direction", "Remove it, and give `dip` its sign");
  });
}

void FractureSet::read_length(const Entry& entry) {
  Keys keys;
  const Key& least = keys.quantity("min", shortest_, units::metre, "").above(0).required();
  keys.quantity("max", longest_, units::metre, "").above(0).required();
  keys.quantity("exponent", exponent_, units::one, "").at_least(0).at_most(20).required();
  if (entry.kind != Entry::Kind::table) {
    shortest_ = longest_ = least.read_quantity(entry, units::metre);
    return;
  }
  keys.read(entry);
  if (longest_ < shortest_) entry.find("max")->fail("it is below `min`", "Swap them");
}

std::vector<FractureShape> FractureSet::generate(const Entry& where, const Case& model, std::string& table) const {
  const GroundGauge gauge(model);
  Sampler sampler(*this, model);
  std::vector<FractureShape> shapes;
  table = model.dimension() == 2 ? "x1,y1,x2,y2\n" : "x,y,z,dip,dip_direction,radius\n";
  std::size_t drawn = 0;
  for (double wanted = intensity_ * gauge.volume(); wanted > 0;) {
    if (shapes.size() == most_fractures || ++drawn > 10 * most_fractures) {
      where.fail(fmt::format("the set is not complete after {} fractures, of {} drawn", shapes.size(), drawn),
                 "Check the units of `intensity` and `length`, and keep the longest near the model's size");
    }
    auto [shape, row] = sampler.draw();
    if (shape.normal && model.bounds.distance(shape.points[0]) > 1.01 * shape.radius) continue;
    const double inside =
        gauge.area_inside(shape.normal ? disk_facet(shape.points[0], *shape.normal, shape.radius) : shape.points);
    if (inside == 0) continue;
    wanted -= inside;
    shapes.push_back(std::move(shape));
    table += fmt::format("{}\n", fmt::join(row, ","));
  }
  return shapes;
}

}  // namespace talus
