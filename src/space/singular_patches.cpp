#include "space/singular_patches.hpp"

#include "space/basis.hpp"
#include "space/singular_tip.hpp"
#include "space/tip_sites.hpp"

namespace talus {
namespace {

/// They are for ground that can crack. Masses, multigrid and linear displacement know only polynomials.
bool may_have_them(const Case& model) {
  const auto has_inertia = [](const Stage& stage) { return stage.type->dynamics() != nullptr; };
  return model.has_contact() && model.dimension() == 2 && model.cover.order == 2 && model.bars.empty() &&
         model.solver.linear != SolverSettings::Linear::field_split &&
         std::ranges::none_of(model.stages, has_inertia) &&
         std::ranges::any_of(model.materials, [](const Material& material) { return material.toughness.has_value(); });
}

/// What the owner of a tip's element tells the others.
struct Seat {
  double is_brittle = 0;
  double rank = 0;
  double element = 0;
  double size = 0;
  /// The owners of its three physical patches.
  std::array<double, 3> patch_ranks{};
  std::array<double, 3> patch_indices{};
};

std::vector<Seat> share_seats(const Ranks& ranks, const Case& model, const Cover& cover, const Numbering& linear,
                              const std::vector<TipSite>& sites) {
  std::vector<Seat> seats(sites.size());
  for (std::size_t index = 0; index < sites.size(); ++index) {
    const int element = sites[index].element;
    if (element < 0) continue;
    const Material& material = model.material_of(cover.elements[element].region);
    Seat& seat =
        seats[index] = {material.toughness && !material.is_inelastic() ? 1.0 : 0.0, static_cast<double>(ranks.rank()),
                        static_cast<double>(element), cell_size(cover, element)};
    for (int corner = 0; corner < 3; ++corner) {
      const auto [rank, place] = linear.owner_of(linear.of(element)[corner]);
      seat.patch_ranks[corner] = rank;
      seat.patch_indices[corner] = place;
    }
  }
  ranks.sum(std::span(reinterpret_cast<double*>(seats.data()), seats.size() * sizeof(Seat) / sizeof(double)));
  return seats;
}

struct Reach {
  int site;
  int element;
  unsigned corners;
};

/// The elements, ghosts too, of each tip's patches; in the order of the elements.
std::vector<Reach> find_reaches(const Cover& cover, const Numbering& linear, const std::vector<Seat>& seats) {
  std::multimap<std::pair<int, int>, int> sites_at;
  for (int site = 0; site < std::ssize(seats); ++site) {
    const Seat& seat = seats[site];
    for (int corner = 0; seat.is_brittle > 0 && corner < 3; ++corner)
      sites_at.insert(
          {{static_cast<int>(seat.patch_ranks[corner]), static_cast<int>(seat.patch_indices[corner])}, site});
  }
  std::vector<Reach> reaches;
  for (int element = 0; element < std::ssize(cover.elements); ++element) {
    std::map<int, unsigned> corners;
    for (unsigned corner = 0; corner < 3; ++corner) {
      const auto [rank, index] = linear.owner_of(linear.of(element)[corner]);
      for (auto [at, end] = sites_at.equal_range({rank, index}); at != end; ++at) corners[at->second] |= 1U << corner;
    }
    for (const auto& [site, bits] : corners) reaches.push_back({site, element, bits});
  }
  return reaches;
}

/// By site, above 0 where its patches meet those of another tip, its fracture's other end, the surface or another
/// region. A crack's own field does not hold there.
std::vector<double> find_crowding(const Ranks& ranks, const Painting& painting, const Cover& cover,
                                  const std::vector<TipSite>& sites, const std::vector<Reach>& reaches) {
  std::vector<int> claims(cover.elements.size());
  for (const SurfaceFace& face : cover.surface) ++claims[face.element];
  for (const Interface& interface : cover.interfaces) {
    for (const int element : interface.elements) ++claims[element];
  }
  for (const Reach& reach : reaches) ++claims[reach.element];
  std::vector<double> crowding(sites.size());
  for (const auto& [site, element, corners] : reaches) {
    if (!cover.owns(element)) continue;
    if (claims[element] > 1 || cover.simplex_of(element).distance(sites[site].tip.path.back()) <= painting.clearance())
      crowding[site] = 1;
  }
  ranks.sum(crowding);
  return crowding;
}

}  // namespace

SingularPatches::SingularPatches(const Ranks& ranks, const Painting& painting, const Cover& cover,
                                 const Numbering& linear) {
  if (!may_have_them(painting.model())) return;
  const std::vector<TipSite> sites = find_tip_sites(ranks, painting, cover);
  const std::vector<Seat> seats = share_seats(ranks, painting.model(), cover, linear, sites);
  const std::vector<Reach> reaches = find_reaches(cover, linear, seats);
  const std::vector<double> crowding = find_crowding(ranks, painting, cover, sites, reaches);
  std::vector<std::optional<SingularTip>> chosen(sites.size());
  for (int site = 0, count = 0; site < std::ssize(sites); ++site) {
    const Seat& seat = seats[site];
    if (seat.is_brittle == 0 || crowding[site] > 0) continue;
    chosen[site] = {std::make_shared<Tip>(sites[site].tip),
                    count++,
                    {static_cast<int>(seat.rank), static_cast<int>(seat.element)},
                    seat.size};
    tips_.push_back(std::make_shared<SingularTip>(*chosen[site]));
  }
  if (tips_.empty()) return;
  shares_.resize(cover.elements.size());
  for (const auto& [site, element, corners] : reaches) {
    if (!chosen[site]) continue;
    SingularTip view = *chosen[site];
    if (cover.simplex_of(element).distance(view.tip->point()) > painting.clearance()) {
      const Vec3 inside = mean_point(std::ranges::max(cover.pieces_of(element), {}, &Simplex::volume).corners());
      view.anchor = {inside, view.tip->angle_to(inside)};
    }
    shares_[element] = {tips_.emplace_back(std::make_shared<SingularTip>(view)).get(), corners};
  }
}

ExtraNodes SingularPatches::nodes() const {
  ExtraNodes extra{branch_functions};
  for (std::size_t index = 0; index < tips_.size() && tips_[index]->index == static_cast<int>(index); ++index)
    extra.leaders.push_back(tips_[index]->leader);
  for (const TipShare& share : shares_) extra.groups.push_back(share.tip != nullptr ? share.tip->index : -1);
  return extra;
}

/// The root of the distance times sin(a/2), cos(a/2), and each of those times sin a; all times the patches' weights.
void Basis::add_branches(const Vec3& point, Shapes& shapes) const {
  const SingularTip& own = *share_.tip;
  double weight = 0;
  Vec3 weight_gradient;
  for (int corner = 0; corner < 3; ++corner) {
    if ((share_.corners >> static_cast<unsigned>(corner) & 1U) == 0) continue;
    weight += shapes.linear[corner];
    weight_gradient += frame_.gradients()[corner];
  }
  const Vec3 offset = point - own.tip->point();
  // Fields are also read at the tip itself.
  const double distance = std::max(norm(offset), 1e-6 * own.radius);
  const double angle = own.angle_to(point);
  const Vec3 outward = turned_by(own.tip->heading(), angle);
  const double root = std::sqrt(distance / own.radius);
  const double sine = std::sin(angle / 2);
  const double cosine = std::cos(angle / 2);
  const double whole_sine = 2 * sine * cosine;
  const double whole_cosine = cosine * cosine - sine * sine;
  const std::array values{sine, cosine, sine * whole_sine, cosine * whole_sine};
  const std::array slopes{cosine / 2, -sine / 2, cosine / 2 * whole_sine + sine * whole_cosine,
                          -sine / 2 * whole_sine + cosine * whole_cosine};
  for (int i = 0; i < branch_functions; ++i, ++shapes.count) {
    const Vec3 gradient = root / distance * (values[i] / 2 * outward + slopes[i] * Vec3{-outward[1], outward[0]});
    shapes.values[shapes.count] = weight * root * values[i];
    shapes.gradients[shapes.count] = weight * gradient + root * values[i] * weight_gradient;
  }
}

}  // namespace talus
