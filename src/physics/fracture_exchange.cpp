#include "physics/element_flow.hpp"
#include "physics/terms.hpp"

namespace talus {
namespace {

/// Derivatives with respect to the rock's corners, and from the fifth on the crack's.
using ByWall = Dual<8>;

/// Each wall is a surface of the rock, held at the fracture's pressure by Nitsche's method, through half of the cross
/// resistance (Juntunen and Stenberg's form, which serves from none to a seal).
class FractureExchange : public PoreTerm {
 public:
  explicit FractureExchange(const Space& space) : PoreTerm(space), corners_(space.dimension() + 1) {
    for (int crack = 0; crack < space.cover().owned_cracks; ++crack) {
      for (int side = 0; side < 2; ++side) {
        if (passes_water(space, space.cover().cracks[crack], side)) add_wall(crack, side);
      }
    }
  }

  bool is_linear_in(Field field) const override { return !is_water(field) || model().is_always_saturated(); }

 private:
  struct Wall {
    int crack;
    int element;
    Vec3 outward;
    /// When saturated (m / (Pa s)), and the resistance of half the fracture.
    double penalty;
    double resistance;
    /// The integrals of the shape functions of the rock and, negated, of the crack; and of their products.
    std::array<double, 8> sums{};
    std::array<std::array<double, 8>, 8> products{};
  };

  void add_rows(const Iterate& iterate, Rows& rows) const override {
    if (!rows.takes_flows()) return;
    for (const Wall& wall : walls_) {
      const Columns columns = Columns::of_element(space(), wall.element).with_crack(4, space(), wall.crack);
      pass_among(columns, outflows(wall, columns, iterate.pores), rows);
    }
  }

  void add_wall(int index, int side) {
    const Crack& crack = space().cover().cracks[index];
    const int element = crack.elements[side];
    const double mobility = dot(crack.normal, space().material_of(element).mobility * crack.normal);
    const double cross_mobility = model().joint_of(crack.sheet).cross_mobility.value_or(HUGE_VAL);
    const Simplex cell = space().cover().simplex_of(element);
    // A small face needs next to no penalty to be stable, but the rock may be all that sets its pressure.
    const double reach =
        std::max(space().trace_constant(element, Field::pressure), 1 / Box::around(cell.corners()).longest_edge());
    Wall& wall = walls_.emplace_back(Wall{index, element, side == 0 ? crack.normal : -crack.normal,
                                          flow_penalty * reach * mobility,
                                          model().part_of(crack.sheet).aperture / 2 / cross_mobility});
    const std::array frames{SimplexFrame(cell), space().fractures().frame_of(index)};
    for (const auto& [point, weight] : space().rule_of(crack, 2)) {
      std::array<double, 8> shapes{};
      std::ranges::copy(frames[0].coordinates(point), shapes.begin());
      std::ranges::transform(frames[1].coordinates(point), shapes.begin() + 4, std::negate());
      for (int a = 0; a < 8; ++a) {
        wall.sums[a] += weight * shapes[a];
        for (int b = 0; b < 8; ++b) wall.products[a][b] += weight * shapes[a] * shapes[b];
      }
    }
  }

  std::array<ByWall, 8> outflows(const Wall& wall, const Columns& columns, const Pores& pores) const {
    const ElementFlow rock(space(), wall.element, pores);
    const double datum = pores[columns.sites[0]].water.pressure.value;
    std::array<Dual<1>, 8> excess{};
    ByWall wettest = shifted<8>(0, rock.wettest());
    for (int corner = 0; corner < corners_; ++corner) {
      const Pore& inside = pores[columns.sites[4 + corner]];
      excess[corner] = pores[columns.sites[corner]].water.pressure - datum;
      excess[4 + corner] = inside.water.pressure - datum;
      wettest = max(wettest, in_slot<8>(4 + corner, mobility_in(model(), space().material_of(wall.element),
                                                                Substance::water, inside)));
    }
    if (pores.has_permeabilities(Substance::water)) wettest = wettest * shifted<8>(0, rock.permeability());
    const ByWall passed = 1 / (1 + wall.resistance * wall.penalty * wettest);
    const ByWall flux = passed * shifted<8>(0, rock.flux_along(wall.outward));
    const ByWall penalty = passed * wall.penalty * wettest;
    std::array<ByWall, 8> outflows{};
    for (int a = 0; a < 8; ++a) outflows[a] = wall.sums[a] * flux + penalty * weighted_sum(wall.products[a], excess);
    return outflows;
  }

  int corners_;
  std::vector<Wall> walls_;
};

}  // namespace

bool passes_water(const Space& space, const Crack& crack, int side) {
  return space.material_of(crack.elements[side]).has_pore_water &&
         space.model().joint_of(crack.sheet).cross_mobility != 0;
}

TermPointer fracture_exchange(const Space& space) { return std::make_unique<FractureExchange>(space); }

}  // namespace talus
