#pragma once

#include "solver/blocks/contact_search.hpp"
#include "solver/blocks/interior_point.hpp"

namespace talus {

/// The contacts of a rank's wall points in one step, under Coulomb's law with a penalty. Each of two walls carries half
/// of what passes between them. The law is linearised, and a solve is over when it agrees with the true one.
///
/// The nodes here are the owned ones, and after them any others that a contact reaches.
class Touches {
 public:
  /// What the contacts did in the step (J).
  struct Work {
    /// In the joints' own stiffness; that of the penalty is left out.
    double stored = 0;
    /// As in StepWork::Halves.
    double friction_before = 0;
    double friction_now = 0;
  };

  /// `frames` are those of the step's start.
  Touches(const Walls& walls, const std::vector<Frame>& frames);

  /// Takes up those that it does not have yet, and returns whether any overlaps more than it knew, on any rank.
  /// Collective.
  bool add(const std::vector<Meeting>& meetings);
  /// Lets water push two walls apart for the step (Pa). It comes before the first add().
  void add_water(const Meeting& meeting, double pressure);

  /// Takes the displacement since the step's start, at the owned nodes or more. Collective.
  void move(const NodalValues& movement);
  /// Adds by block the sizes of the forces, and of their errors against the true law. What a jump that is off by
  /// `slack` (m) explains is no error.
  void measure(double slack, std::vector<double>& forces, std::vector<double>& errors) const;
  /// Linearises the law where the walls are now.
  void linearise();
  /// In place of that: starts an interior-point method afresh, and takes its next step. `inertias` are the blocks'
  /// masses over their sections and over the step's square (Pa/m), and `fall` is a small movement. Collective.
  void go_inside(const std::vector<double>& inertias, double fall);
  void advance_inside();
  /// Breaks the bonds that have stretched by more than that, and returns whether there were any, on any rank.
  /// Collective.
  bool break_bonds(double slack);

  /// On the owned nodes. Collective.
  NodalValues contact_forces() const;
  NodalValues water_forces() const;
  /// Over the nodes here. Open contacts have their places in it too.
  const NodeMatrix& stiffness();
  /// Fills in what the other nodes have of values that are given for the owned ones. Collective.
  template <class T>
  std::vector<T> extended(std::vector<T> values, int width) const {
    values.resize((owned_ + foreign_.size()) * width);
    halo_.update(values, width);
    return values;
  }

  /// In the axes of `frames`, which are those of the step's end.
  std::vector<Grip> grips(const std::vector<Frame>& frames) const;
  /// `last_movement` is that of a step as long at the velocity before. Collective.
  Work work(const NodalValues& last_movement) const;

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
    bool was_stuck = false;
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
    /// As last known for sure: at the step's start or at a solution.
    double known_pressure = 0;
    Vec3 known_jump{};
    InteriorPoint inside{};
    LinearContact linear{};
    /// Whether that is the law of sliding.
    bool is_sliding = false;

    Vec3 traction() const { return linear.traction_at(jump); }
  };

  void list_laws();
  void aim_inside(double progress);
  Pair pair_of(const Meeting& meeting);
  int node_for(const Halo::Owner& owner);
  Touch touch_of(const Meeting& meeting);
  int law_of(const Meeting& meeting, const Touch& touch) const;
  /// Takes a touch to where a later search has found it, if it overlaps more there. Returns whether it did.
  bool correct(const Meeting& meeting, Touch& touch);
  JointPoint respond_at(const Touch& touch, const Vec3& jump, Tensor& slopes) const;
  JointPoint true_point(const Touch& touch) const;
  void linearise_at(const Vec3& jump, Touch& touch) const;
  Vec3 jump_of(const Pair& pair, const NodalValues& vectors) const;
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
  /// The touches, with those between the same two elements together.
  std::vector<int> by_nodes_;
  NodeMatrix stiffness_;
  /// That the interior points last aimed for.
  double progress_ = 1;
};

}  // namespace talus
