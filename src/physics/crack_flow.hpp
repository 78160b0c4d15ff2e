#pragma once

#include "physics/contacts.hpp"
#include "physics/element_flow.hpp"

namespace talus {

/// A number with its derivatives with respect to the varied field at a crack's corners and, last, its aperture.
using ByCrack = Dual<5>;

/// The edges of a crack's cell, between its corners, for a unit of transmissivity and of area. Those across the plane
/// keep the pressure from varying that way.
CellEdges crack_edges(const Space& space, int crack);

/// The pressure under water as deep as a crack falls within one cell.
double cell_fringe(const Space& space, int crack);

/// The flow along one crack, written along the edges of its cell as in the rock. Where it drains, the pressure drives
/// as in a full crack, and gravity only the water that the upper end has (Alt's form of a free surface).
class CrackFlow {
 public:
  /// With `is_frozen`, the derivatives take the aperture and the inertial resistance as fixed.
  CrackFlow(const Space& space, int crack, const Pores& pores, double aperture, bool is_frozen = false);

  const SimplexFrame& frame() const { return frame_; }
  const ByCrack& aperture() const { return aperture_; }
  /// Without inertia (m3 / (Pa s)).
  const ByCrack& transmissivity() const { return transmissivity_; }
  /// What drives the flow, in the crack's plane (Pa/m).
  Vec3 drive() const { return {drive_[0].value, drive_[1].value, drive_[2].value}; }
  /// m2/s
  ByCrack flux_along(const Vec3& direction) const {
    return inertia_ * transmissivity_ *
           (direction[0] * drive_[0] + direction[1] * drive_[1] + direction[2] * drive_[2]);
  }
  /// From each corner (m3/s).
  std::array<ByCrack, 4> outflows() const;
  void add_transmissivity(double added) { transmissivity_ += added; }
  /// As in ElementFlow, but for the whole crack (m3/s).
  std::array<ByCrack, 6> edge_flows() const;
  /// Where it drains: the part of flux_along that gravity alone drives.
  ByCrack trickle_along(const Vec3& direction) const {
    return inertia_ * transmissivity_ *
           (direction[0] * weight_[0] + direction[1] * weight_[1] + direction[2] * weight_[2]);
  }
  /// Where it drains, a corner counts as `fringe` (Pa) below 0 when it is empty. With cell_fringe
  /// for that, still water is hydrostatic right up to its surface.
  ByCrack pressure_at(const Barycentric& shapes, double fringe) const;
  /// The greatest relative conductivity of the corners; 1 where it drains.
  const ByCrack& wettest() const { return wettest_; }

 private:
  SimplexFrame frame_;
  double area_;
  bool drains_;
  std::array<Dual<1>, 4> pressures_{};
  ByCrack aperture_;
  ByCrack transmissivity_;
  /// The share of the viscous flow that inertia leaves.
  ByCrack inertia_ = 1;
  ByCrack wettest_;
  std::array<ByCrack, 6> edge_drives_{};
  std::array<ByCrack, 3> drive_{};
  std::array<ByCrack, 3> weight_{};
};

/// Whether any joint has a Forchheimer term.
bool has_inertia(const Case& model);

/// The flows of a rank's cracks at an iterate, and the way of their derivatives into the tangent.
class CrackFlows {
 public:
  /// Without contacts, the apertures stay as given.
  CrackFlows(const Space& space, std::shared_ptr<const Contacts> contacts);

  double aperture(int crack) const;
  CrackFlow at(int crack, const Iterate& iterate) const;
  void begin_step() { is_new_step_ = true; }
  /// Once for each tangent. From afar, Newton's method overshoots the cube of the aperture and the root that inertia
  /// makes of the gradient. So both are taken as fixed in a crack until its drive and aperture stop changing much.
  void begin_tangent(const Iterate& iterate);
  /// Lets the rows take slopes against apertures.
  void follow_apertures(const Iterate& iterate, Rows& rows) const;

 private:
  const Space& space_;
  std::shared_ptr<const Contacts> contacts_;
  /// By crack, or empty: the transmissivity that it gains beside a tip, times the step's weight.
  std::vector<double> tip_gains_;
  /// By crack, at the last tangent.
  std::vector<Vec3> drives_;
  std::vector<double> apertures_;
  std::vector<bool> is_unsettled_;
  std::vector<CrackTie::Row> aperture_slopes_;
  bool is_new_step_ = true;
};

}  // namespace talus
