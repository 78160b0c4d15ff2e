#include "stability/section.hpp"

namespace talus {
namespace {

std::vector<double> strip_edges(const Painting& painting) {
  const double width = painting.bounds().high[0];
  std::vector<double> edges{0, width};
  painting.for_each_visible([&](const Facet& facet, const Vec3&, int, int) {
    for (const Vec3& end : facet) edges.push_back(std::clamp(end[0], 0.0, width));
  });
  std::ranges::sort(edges);
  const auto touch = [&](double a, double b) { return b - a <= 100 * painting.tolerance(); };
  edges.erase(std::unique(edges.begin(), edges.end(), touch), edges.end());
  return edges;
}

Section::Strip strip_between(const Painting& painting, const Standing& standing, double left, double right) {
  const std::array places{std::lerp(left, right, 0.25), std::lerp(left, right, 0.75)};
  const auto first = painting.layers_above({places[0], 0}, standing);
  auto second = painting.layers_above({places[1], 0}, standing);
  // They differ only where a layer thins out to the tolerance.
  if (second.size() != first.size()) second = first;
  const auto through = [&](double a, double b) {
    const double slope = (b - a) / (places[1] - places[0]);
    return Section::Line{a - slope * places[0], slope};
  };
  Section::Strip strip{left, right, {}};
  for (std::size_t i = 0; i < first.size(); ++i)
    strip.layers.push_back(
        {first[i].region, through(first[i].bottom, second[i].bottom), through(first[i].top, second[i].top)});
  return strip;
}

}  // namespace

Section::Section(const Painting& painting, const Standing& standing, std::array<bool, 2> is_open)
    : painting_(painting), slack_(1e-6 * painting.bounds().longest_edge()) {
  const std::vector<double> edges = strip_edges(painting);
  for (std::size_t i = 1; i < edges.size(); ++i)
    strips_.push_back(strip_between(painting, standing, edges[i - 1], edges[i]));
  find_profile(is_open);
}

void Section::find_profile(std::array<bool, 2> is_open) {
  const auto add = [this](double x, const Line& line) {
    const Vec3 point{x, line.at(x)};
    const double step = profile_.empty() ? 0 : norm(point - profile_.back());
    if (!profile_.empty() && step <= slack_) return;
    distances_.push_back(profile_.empty() ? 0 : distances_.back() + step);
    profile_.push_back(point);
  };
  const Strip* last = nullptr;
  for (const Strip& strip : strips_) {
    if (strip.layers.empty()) continue;
    if (last == nullptr && (is_open[0] || strip.left > slack_)) add(strip.left, strip.layers.front().bottom);
    add(strip.left, strip.layers.back().top);
    add(strip.right, strip.layers.back().top);
    last = &strip;
  }
  if (last != nullptr && (is_open[1] || last != &strips_.back())) add(last->right, last->layers.front().bottom);
}

Vec3 Section::profile_point(double distance) const {
  const auto after = std::upper_bound(distances_.begin() + 1, distances_.end() - 1, distance) - distances_.begin();
  const double share = (distance - distances_[after - 1]) / (distances_[after] - distances_[after - 1]);
  return profile_[after - 1] + std::clamp(share, 0.0, 1.0) * (profile_[after] - profile_[after - 1]);
}

double Section::distance_of(const Vec3& point) const {
  std::pair nearest(HUGE_VAL, 0.0);
  for (std::size_t i = 1; i < profile_.size(); ++i) {
    const double length = distances_[i] - distances_[i - 1];
    const Vec3 along = (profile_[i] - profile_[i - 1]) / length;
    const double reach = std::clamp(dot(point - profile_[i - 1], along), 0.0, length);
    const Vec3 gap = profile_[i - 1] + reach * along - point;
    nearest = std::min(nearest, {dot(gap, gap), distances_[i - 1] + reach});
  }
  return nearest.second;
}

std::vector<Section::Strip>::const_iterator Section::strip_at(double x) const {
  return std::min(std::ranges::upper_bound(strips_, x, {}, &Strip::right), strips_.end() - 1);
}

double Section::height_at(double x) const {
  const Strip& strip = *strip_at(x);
  return strip.layers.empty() ? 0 : strip.layers.back().top.at(x);
}

/// On the border of two layers it is the weaker one, and on the surface it is none.
int Section::region_at(const Strip& strip, const Vec3& point) const {
  const auto strength = [this](int region) {
    const Strength& own = painting_.model().material_of(region).strength;
    return own.exists() ? std::pair(own.at(0, {}).tan_friction, own.at(0, {}).cohesion) : std::pair(HUGE_VAL, 0.0);
  };
  int found = -1;
  for (const Layer& layer : strip.layers) {
    const double above = &layer == &strip.layers.back() ? 0 : slack_;
    if (point[1] < layer.bottom.at(point[0]) - slack_ || point[1] >= layer.top.at(point[0]) + above) continue;
    if (found < 0 || strength(layer.region) < strength(found)) found = layer.region;
  }
  return found;
}

void Section::add_bases(const Strip& strip, const Vec3& from, const Vec3& to, std::vector<Base>& bases) const {
  for (double done = 0; done < 1;) {
    double next = 1;
    for (const Layer& layer : strip.layers) {
      for (const Line& line : {layer.bottom, layer.top}) {
        const double first = from[1] - line.at(from[0]);
        const double last = to[1] - line.at(to[0]);
        if (first * last >= 0 || std::min(std::abs(first), std::abs(last)) <= slack_) continue;
        if (const double share = first / (first - last); share > done + 1e-9) next = std::min(next, share);
      }
    }
    Base& base = bases.emplace_back(Base{from + done * (to - from), from + next * (to - from), &strip, -1});
    base.region = region_at(strip, base.middle());
    done = next;
  }
}

std::vector<Section::Base> Section::trace(const std::vector<Vec3>& line) const {
  std::vector<Base> bases;
  bases.reserve(2 * line.size());
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Vec3 along = line[i] - line[i - 1];
    const auto at = [&](double x) { return line[i - 1] + (x - line[i - 1][0]) / along[0] * along; };
    for (auto strip = strip_at(line[i - 1][0]); strip != strips_.end() && strip->left < line[i][0]; ++strip) {
      const double left = std::max(strip->left, line[i - 1][0]);
      const double right = std::min(strip->right, line[i][0]);
      if (right - left > painting_.tolerance()) add_bases(*strip, at(left), at(right), bases);
    }
  }
  std::span<const Base> longest;
  double greatest = 0;
  double area = 0;
  for (std::size_t first = 0, i = 0; i < bases.size(); ++i) {
    if (bases[i].region < 0) {
      first = i + 1;
      area = 0;
    } else if (area += bases[i].area(); area > greatest) {
      greatest = area;
      longest = std::span(bases).subspan(first, i + 1 - first);
    }
  }
  return {longest.begin(), longest.end()};
}

const char* Section::flaw_of(const std::vector<Base>& bases) const {
  if (bases.empty()) return "it does not pass through the ground";
  for (const Base& base : bases) {
    if (!painting_.model().material_of(base.region).strength.exists()) return "it crosses ground without `strength`";
  }
  const double reach = 2e-3 * norm(bases.back().to - bases.front().from) + slack_;
  for (const Vec3& end : {bases.front().from, bases.back().to}) {
    if (norm(profile_point(distance_of(end)) - end) > reach) return "it does not come out at the surface at both ends";
  }
  return nullptr;
}

}  // namespace talus
