#include "physics/diffusion.hpp"
#include "physics/terms.hpp"

namespace talus {
namespace {

/// Derivatives with respect to one side's corners, and from the fifth on the other's.
using ByTie = Dual<8>;

/// An element and the element or the crack beyond some of its faces.
struct Tie {
  /// The second is -1 at a crack.
  std::array<int, 2> elements;
  Columns columns;
  /// Each side's penalty over its conductivity, but for diffusion_penalty (1/m).
  std::array<double, 2> reaches{};
  /// Of the water between the wall and the fracture's middle (m2 K / W).
  double thermal_resistance = 0;
  bool passes_solute = true;
  /// The integrals of each shape function, signed as in the jump, times the normal and times each other.
  std::array<Vec3, 8> normals{};
  std::array<std::array<double, 8>, 8> products{};

  void add_face(const std::vector<WeightedPoint>& rule, const Vec3& normal, const std::array<SimplexFrame, 2>& frames) {
    for (const auto& [point, weight] : rule) {
      std::array<double, 8> shapes{};
      std::ranges::copy(frames[0].coordinates(point), shapes.begin());
      std::ranges::transform(frames[1].coordinates(point), shapes.begin() + 4, std::negate());
      for (int a = 0; a < 8; ++a) {
        normals[a] += weight * shapes[a] * normal;
        for (int b = 0; b < 8; ++b) products[a][b] += weight * shapes[a] * shapes[b];
      }
    }
  }
};

/// Nitsche's method: the flux across is a mean of the sides' fluxes plus a penalty on the jump, and the side that
/// conducts less has the greater say. A fracture has none.
class DiffusionTies : public PoreTerm {
 public:
  explicit DiffusionTies(const Space& space) : PoreTerm(space) {
    const Cover& cover = space.cover();
    for (const Interface& interface : cover.interfaces) {
      const auto [first, second] = interface.elements;
      if (!cover.owns(first)) continue;
      Tie& tie = ties_.emplace_back(Tie{interface.elements,
                                        Columns::of_element(space, first).with_element(4, space, second),
                                        {reach_of(first), reach_of(second)}});
      for (const Face& face : interface.faces)
        tie.add_face(space.rule_of(face, 2), face.normal, {frame_of(first), frame_of(second)});
    }
    for (int index = 0; index < cover.owned_cracks; ++index) {
      const Crack& crack = cover.cracks[index];
      for (int side = 0; side < 2; ++side) {
        const int element = crack.elements[side];
        Tie& tie = ties_.emplace_back(
            Tie{{element, -1},
                Columns::of_element(space, element).with_crack(4, space, index),
                {reach_of(element)},
                model().part_of(crack.sheet).aperture / 2 / model().surroundings.fluid.thermal_conductivity,
                passes_water(space, crack, side)});
        tie.add_face(space.rule_of(crack, 2), side == 0 ? crack.normal : -crack.normal,
                     {frame_of(element), space.fractures().frame_of(index)});
      }
    }
  }

 private:
  SimplexFrame frame_of(int element) const { return SimplexFrame(space().cover().simplex_of(element)); }

  double reach_of(int element) const {
    return std::max(space().trace_constant(element, Field::pressure),
                    1 / Box::around(space().cover().simplex_of(element).corners()).longest_edge());
  }

  bool reaches_outside() const override { return model().has_vapour(); }

  bool passes(const Tie& tie, Diffusing what) const {
    if (tie.elements[1] < 0) return what == Diffusing::heat || (what == Diffusing::solute && tie.passes_solute);
    return std::ranges::all_of(tie.elements,
                               [&](int element) { return diffuses_in(what, space().material_of(element)); });
  }

  void add_rows(const Iterate& iterate, Rows& rows) const override {
    for (const Diffusing what : all_diffusing) {
      if (!takes(rows, what, iterate, model())) continue;
      for (const Tie& tie : ties_) {
        if (!passes(tie, what)) continue;
        for (const Outflow<8>& outflow : outflows_at(tie.columns, outflows(tie, what, iterate.pores)))
          lose_diffused(what, outflow, tie.columns, rows);
      }
    }
  }

  std::array<ByTie, 8> outflows(const Tie& tie, Diffusing what, const Pores& pores) const {
    ByTie resistance = what == Diffusing::heat ? diffusion_penalty * tie.thermal_resistance : 0;
    // The sum of the sides' fluxes, each over its conductance.
    std::array<ByTie, 3> drive{};
    for (int side = 0; side < 2 && tie.elements[side] >= 0; ++side) {
      const Diffusion<4> diffusion = element_diffusion(space(), tie.elements[side], pores, what);
      if (diffusion.greatest.value < 1e-100) return {};
      const ByCorner own = 1 / (tie.reaches[side] * diffusion.greatest);
      const SimplexFrame frame = frame_of(tie.elements[side]);
      resistance += shifted<8>(4 * side, own);
      for (int axis = 0; axis < space().dimension(); ++axis)
        drive[axis] +=
            shifted<8>(4 * side, own * diffusion.flux_along(Vec3::axis(axis), frame, space().dimension() + 1));
    }
    std::array<Dual<1>, 8> levels{};
    for (int slot = 0; slot < 8; ++slot) {
      if (const int site = tie.columns.sites[slot]; site >= 0)
        levels[slot] = level_of(what, pores[site]) - level_of(what, pores[tie.columns.sites[0]]).value;
    }
    const ByTie conductance = 1 / resistance;
    std::array<ByTie, 8> rates{};
    for (int a = 0; a < 8; ++a) {
      const Vec3& normal = tie.normals[a];
      if (tie.columns.sites[a] >= 0)
        rates[a] = conductance * (diffusion_penalty * weighted_sum(tie.products[a], levels) + normal[0] * drive[0] +
                                  normal[1] * drive[1] + normal[2] * drive[2]);
    }
    return rates;
  }

  std::vector<Tie> ties_;
};

}  // namespace

TermPointer diffusion_ties(const Space& space) { return std::make_unique<DiffusionTies>(space); }

}  // namespace talus
