#include "physics/crack_tie.hpp"

#include "base/vectorised.hpp"
#include "physics/nitsche_tie.hpp"

namespace talus {
namespace {

/// In the softer side's modulus over the cell's size. A small face needs no stiffness to be stable, but the joint's
/// jump would be noise without any. The spring alone gives way like a hundredth of a cell.
constexpr double least_stiffness = 4;
constexpr double spring_stiffness = 100;

}  // namespace

TALUS_VECTORISED void add_scaled(double factor, const CrackTie::Row& other, int count, CrackTie::Row& row) {
  for (int column = 0; column < count; ++column) row[column] += factor * other[column];
}

CrackTie::CrackTie(const Space& space, int crack)
    : space_(space),
      crack_(space.cover().cracks[crack]),
      index_(crack),
      dimension_(space.dimension()),
      sides_{Skeleton(space, crack_.elements[0]), Skeleton(space, crack_.elements[1])} {
  const double size = Box::around(space.cover().simplex_of(crack_.elements[0]).corners()).longest_edge();
  const double of_cell = std::min(sides_[0].elasticity().oedometric(), sides_[1].elasticity().oedometric()) / size;
  if (std::ranges::any_of(crack_.elements, [&](int element) { return space.material_of(element).is_inelastic(); })) {
    stiffness_ = spring_stiffness * of_cell;
  } else {
    const NitscheTie tie(space, crack_.elements);
    shares_ = {tie.sides()[0].share, tie.sides()[1].share};
    stiffness_ = std::max(tie.penalty(), least_stiffness * of_cell);
  }
  for (const int element : crack_.elements) {
    std::ranges::copy(space.nodes(Field::displacement).of(element), std::back_inserter(displacement_nodes_));
    std::ranges::copy(space.nodes(Field::pressure).of(element), std::back_inserter(pressure_nodes_));
  }
}

std::span<const int> CrackTie::nodes(Field field) const {
  if (field == Field::fracture_pressure) return space_.nodes(field).of(index_);
  return field == Field::displacement ? displacement_nodes_ : pressure_nodes_;
}

int CrackTie::first_column(Field field) const {
  if (field == Field::displacement) return 0;
  return static_cast<int>(displacement_nodes_.size()) * dimension_ +
         (!is_on_fractures(field) ? 0 : 2 * (dimension_ + 1));
}

CrackTie::Point CrackTie::at(const Vec3& point) const {
  Point found;
  const auto add_push = [&](int column, double push) {
    for (int axis = 0; axis < dimension_; ++axis) found.traction_slopes[axis][column] = push * normal()[axis];
  };
  for (int side = 0, slot = 0; side < 2; ++side) {
    // The functions of a tip jump across the crack, also within one element.
    const bool jumps = space_.singular_patches().of(crack_.elements[side]).tip != nullptr;
    const Shapes shapes =
        sides_[side].shapes_at(jumps ? point + (side - 0.5) * space_.painting().clearance() * normal() : point);
    found.linear[side] = shapes.linear;
    for (int node = 0; node < shapes.count; ++node, ++slot) {
      found.jump_weights[slot] = side == 0 ? -shapes.values[node] : shapes.values[node];
      if (is_spring()) continue;
      const Tensor traction = sides_[side].traction(shapes, node, point, normal());
      for (int i = 0; i < dimension_; ++i) {
        for (int j = 0; j < dimension_; ++j)
          found.traction_slopes[i][slot * dimension_ + j] = shares_[side] * traction[i][j];
      }
    }
    for (int corner = 0; corner <= dimension_; ++corner)
      add_push(first_column(Field::pressure) + side * (dimension_ + 1) + corner,
               -push_share(side) * shapes.linear[corner]);
  }
  for (int corner = 0; corner <= dimension_ && !is_spring(); ++corner)
    add_push(first_column(Field::fracture_pressure) + corner, found.linear[0][corner]);
  return found;
}

std::array<Vec3, 2> CrackTie::initial_tractions(const Vec3& point) const {
  const Case& model = space_.model();
  const auto pressure_in = [&](int region) {
    return model.initial.value_at(Substance::water, space_.position(point), region, model.surroundings);
  };
  Vec3 of_skeleton;
  double of_water = space_.fractures().retention_of(index_).pore_stress(pressure_in(-1)).value;
  bool is_original = true;
  for (int side = 0; side < 2; ++side) {
    const int element = crack_.elements[side];
    const double share = is_spring() ? 0.5 : shares_[side];
    of_skeleton += share * (sides_[side].initial_stress(point, side == 0 ? normal() : -normal()) * normal());
    const double pressure = pressure_in(space_.cover().elements[element].region);
    of_water -= share * sides_[side].push_share() * material(side).biot *
                material(side).retention.at(pressure).saturation.value * pressure;
    is_original = is_original && space_.placed_in(element) == Standing::original;
  }
  const Vec3 effective = is_original ? of_skeleton + of_water * normal() : Vec3{};
  return {effective, is_spring() ? effective : of_skeleton};
}

Vec3 CrackTie::jump(const Point& point, const NodalValues& displacement) const {
  Vec3 sum;
  for (std::size_t slot = 0; slot < displacement_nodes_.size(); ++slot) {
    for (int axis = 0; axis < dimension_; ++axis)
      sum[axis] += point.jump_weights[slot] * displacement[displacement_nodes_[slot] * dimension_ + axis];
  }
  return sum;
}

Vec3 CrackTie::mean_traction(const Point& point, const NodalValues& displacement, const Pressures& pressures) const {
  Vec3 sum;
  for (int i = 0; i < dimension_ && !is_spring(); ++i) {
    const double* slope = point.traction_slopes[i].data();
    for (const int node : displacement_nodes_) {
      for (int j = 0; j < dimension_; ++j) sum[i] += *slope++ * displacement[node * dimension_ + j];
    }
    for (int slot = 0; slot < 3 * (dimension_ + 1); ++slot) sum[i] += *slope++ * pressures.at[slot].value;
  }
  return sum;
}

void CrackTie::add_forces(const Point& point, const Vec3& traction, const Vec3& mismatch, NodalValues& forces) const {
  const Rows& slopes = point.traction_slopes;
  for (int slot = 0, column = 0; slot < std::ssize(displacement_nodes_); ++slot) {
    for (int axis = 0; axis < dimension_; ++axis, ++column) {
      forces[displacement_nodes_[slot] * dimension_ + axis] +=
          point.jump_weights[slot] * traction[axis] +
          dot({slopes[0][column], slopes[1][column], slopes[2][column]}, mismatch);
    }
  }
}

void CrackTie::scatter(std::span<const int> rows, const Row* entries, Field column, NodeMatrix& block,
                       std::span<const double> factors) const {
  const std::span<const int> columns = nodes(column);
  // Not cleared: it is large, and what is read of it is written first.
  std::array<double, 4UL * most_nodes * most_nodes * 9> blocks;
  double* entry = blocks.data();
  const int height = block.row_width();
  const int width = block.column_width();
  const int first = first_column(column);
  for (std::size_t row = 0; row < rows.size(); ++row, entries += height) {
    for (int node = 0; node < std::ssize(columns); ++node) {
      const double factor = factors.empty() ? 1 : factors[node];
      for (int i = 0; i < height; ++i) {
        const double* own = &entries[i][first + node * width];
        *entry++ = factor * own[0];
        if (width > 1) *entry++ = factor * own[1];
        if (width > 2) *entry++ = factor * own[2];
      }
    }
  }
  block.add(rows, columns, blocks.data());
}

}  // namespace talus
