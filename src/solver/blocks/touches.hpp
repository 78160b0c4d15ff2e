#pragma once

#include "solver/blocks/contact_search.hpp"

namespace talus {

/// The contacts of a rank's wall points in one step, under Coulomb's law with a penalty. Each of two walls carries half
/// of what passes between them. The law is linearised, and a solve is over when it agrees with the true one.
///
/// The nodes here are the owned ones, and after them any others that a contact reaches.
class Touches {
 public:
  /// What the contacts did in the step (J).
  struct Work {
    double stored = 0;
    double friction = 0;
  };

  /// `frames` are those of the step's start.
  Touches(const Walls& walls, const std::vector<Frame>& frames);

  /// Takes up those that it does not have yet, and returns whether any of them presses, on any rank. Collective.
  bool add(const std::vector<Meeting>& meetings);
  /// Lets water push two walls apart for the step (Pa). It comes before the first add().
  void add_water(const Meeting& meeting, double pressure);

  /// Takes the displacement since the step's start, at the owned nodes or more. Collective.
  void move(const NodalValues& movement);
  /// Adds by block the sizes of the forces, and of their errors against the true law.
  void measure(std::vector<double>& forces, std::vector<double>& errors) const;
  /// Linearises the law where the walls are now.
  void linearise();
  /// Breaks the bonds that have stretched, and returns whether there were any, on any rank. Collective.
  bool break_bonds();

  /// On the owned nodes. Collective.
  NodalValues contact_forces() const;
  NodalValues water_forces() const;
  /// Over the nodes here. Open contacts have their places in it too.
  NodeMatrix stiffness() const;
  /// Fills in what the other nodes have of values that are given for the owned ones. Collective.
  template <class T>
  std::vector<T> extended(std::vector<T> values, int width) const {
    values.resize((owned_ + foreign_.size()) * width);
    halo_.update(values, width);
    return values;
  }

  /// In the axes of `frames`, which are those of the step's end.
  std::vector<Grip> grips(const std::vector<Frame>& frames) const;
  Work work() const;

 private:
  /// The nodes of a point and of the place that it meets, with their weights in the jump.
  struct Pair {
    std::array<int, 2UL * most_nodes> nodes{};
    std::array<double, 2UL * most_nodes> weights{};
    Vec3 normal;
    double area = 0;
  };

  struct Touch : Pair {
    int point = 0;
    int block = 0;
    /// The index of its law.
    int law = 0;
    bool is_mated = false;
    bool is_broken = false;
    /// Pa/m
    double stiffness = 0;
    /// At the step's start.
    Vec3 traction_before{};
    /// The gap at which the closed contact carries that.
    double closed_gap = 0;
    /// The gap without any movement, such that it is right near the step's end.
    double unmoved_gap = 0;
    /// Counts from the closed contact at the step's start.
    Vec3 jump{};
    /// Where the law is linearised: the jump, what it gives, and the slope of the traction.
    Vec3 base_jump{};
    JointPoint base{};
    Tensor slope{};

    Vec3 traction() const { return base.traction + slope * (jump - base_jump); }
  };

  void list_laws();
  Pair pair_of(const Meeting& meeting);
  int node_for(const Halo::Owner& owner);
  Touch touch_of(const Meeting& meeting);
  int law_of(const Meeting& meeting, const Touch& touch) const;
  JointPoint respond_at(const Touch& touch, const Vec3& jump, Tensor& slope) const;
  void add_forces(const Pair& pair, const Vec3& traction, NodalValues& forces) const;
  NodalValues summed(NodalValues forces) const;

  const Walls& walls_;
  const Space& space_;
  const std::vector<Frame>& frames_;
  int dimension_;
  int slots_;
  std::size_t owned_;
  std::vector<Joint> laws_;
  std::vector<Halo::Owner> foreign_;
  std::map<std::pair<int, int>, int> foreign_nodes_;
  Halo halo_;
  /// In the order of the points.
  std::vector<Touch> touches_;
  std::vector<std::pair<Pair, double>> waters_;
};

}  // namespace talus
