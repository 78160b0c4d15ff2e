#include "physics/element_flow.hpp"
#include "physics/terms.hpp"

namespace talus {
namespace {

constexpr std::array fields{Field::pressure, Field::fracture_pressure};

/// Derivatives with respect to the rock's corners, and from the fifth on the crack's.
using ByWall = Dual<8>;

ByWall of_rock(const ByCorner& number) {
  ByWall wider = number.value;
  std::ranges::copy(number.slope, wider.slope.begin());
  return wider;
}

/// Each wall is a surface of the rock, held at the fracture's pressure by Nitsche's method, through half of the cross
/// resistance (Juntunen and Stenberg's form, which serves from none to a seal).
class FractureExchange : public Term {
 public:
  explicit FractureExchange(const Space& space) : space_(space), corners_(space.dimension() + 1) {
    for (int crack = 0; crack < space.cover().owned_cracks; ++crack) {
      for (int side = 0; side < 2; ++side) {
        if (passes_water(space, space.cover().cracks[crack], side)) add_wall(crack, side);
      }
    }
  }

  void add_residual(const Iterate& iterate, Residual& residual) const override {
    if (!iterate.solves[Field::pressure]) return;
    for (const Wall& wall : walls_) {
      const std::array<ByWall, 8> equations = outflows(wall, iterate);
      for (int part = 0; part < 2; ++part) {
        for (int corner = 0; corner < corners_; ++corner)
          residual.loss[fields[part]][nodes_of(wall, part)[corner]] += equations[4 * part + corner].value;
      }
    }
  }

  void add_tangent(const Iterate& iterate, Tangent& tangent) const override {
    if (!iterate.solves[Field::pressure]) return;
    for (const Wall& wall : walls_) {
      const std::array<ByWall, 8> equations = outflows(wall, iterate);
      for (int rows = 0; rows < 2; ++rows) {
        for (int columns = 0; columns < 2; ++columns) {
          NodeMatrix& block = tangent.block(fields[rows], fields[columns]);
          for (int corner = 0; corner < corners_; ++corner) {
            block.add(nodes_of(wall, rows).subspan(corner, 1), nodes_of(wall, columns),
                      &equations[4 * rows + corner].slope[4 * columns]);
          }
        }
      }
    }
  }

  bool is_linear_in(Field field) const override { return !is_water(field) || space_.model().is_always_saturated(); }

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

  std::span<const int> nodes_of(const Wall& wall, int part) const {
    return space_.nodes(fields[part]).of(part == 0 ? wall.element : wall.crack);
  }

  void add_wall(int index, int side) {
    const Crack& crack = space_.cover().cracks[index];
    const int element = crack.elements[side];
    const double mobility = dot(crack.normal, space_.material_of(element).mobility * crack.normal);
    const double cross_mobility = space_.model().joint_of(crack.sheet).cross_mobility.value_or(HUGE_VAL);
    const Simplex cell = space_.cover().simplex_of(element);
    // A small face needs next to no penalty to be stable, but the rock may be all that sets its pressure.
    const double reach =
        std::max(space_.trace_constant(element, Field::pressure), 1 / Box::around(cell.corners()).longest_edge());
    Wall& wall = walls_.emplace_back(Wall{index, element, side == 0 ? crack.normal : -crack.normal,
                                          flow_penalty * reach * mobility,
                                          space_.model().part_of(crack.sheet).aperture / 2 / cross_mobility});
    const std::array frames{SimplexFrame(cell), space_.fractures().frame_of(index)};
    for (const auto& [point, weight] : space_.rule_of(crack, 2)) {
      std::array<double, 8> shapes{};
      std::ranges::copy(frames[0].coordinates(point), shapes.begin());
      std::ranges::transform(frames[1].coordinates(point), shapes.begin() + 4, std::negate());
      for (int a = 0; a < 8; ++a) {
        wall.sums[a] += weight * shapes[a];
        for (int b = 0; b < 8; ++b) wall.products[a][b] += weight * shapes[a] * shapes[b];
      }
    }
  }

  std::array<ByWall, 8> outflows(const Wall& wall, const Iterate& iterate) const {
    const ElementFlow rock(space_, wall.element, iterate.unknowns[Field::pressure], iterate.wetness);
    const double datum = iterate.unknowns[Field::pressure][nodes_of(wall, 0)[0]];
    std::array<double, 8> excess{};
    ByWall wettest = of_rock(rock.wettest());
    for (int corner = 0; corner < corners_; ++corner) {
      const double pressure = iterate.unknowns[Field::fracture_pressure][nodes_of(wall, 1)[corner]];
      excess[corner] = iterate.unknowns[Field::pressure][nodes_of(wall, 0)[corner]] - datum;
      excess[4 + corner] = pressure - datum;
      const Dual<1> relative = space_.material_of(wall.element).retention.at(pressure).conductivity;
      wettest = max(wettest, ByWall::of(4 + corner, relative.value, relative.slope[0]));
    }
    const ByWall passed = 1 / (1 + wall.resistance * wall.penalty * wettest);
    const ByWall flux = passed * of_rock(rock.flux_along(wall.outward));
    const ByWall penalty = passed * wall.penalty * wettest;
    std::array<ByWall, 8> outflows{};
    for (int a = 0; a < 8; ++a) {
      ByWall jump = std::inner_product(excess.begin(), excess.end(), wall.products[a].begin(), 0.0);
      jump.slope = wall.products[a];
      outflows[a] = wall.sums[a] * flux + penalty * jump;
    }
    return outflows;
  }

  const Space& space_;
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
