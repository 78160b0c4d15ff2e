#include "physics/nitsche_tie.hpp"
#include "physics/terms.hpp"

namespace talus {
namespace {

class BondedInterfaces : public Term {
 public:
  explicit BondedInterfaces(const Space& space) : space_(space) {}

  void add_to_skeleton(SkeletonMatrices& matrices) const override {
    for (const Interface& interface : space_.cover().interfaces) {
      for (const int element : interface.elements) matrices.is_tied[element] = 1;
      if (!space_.cover().owns(interface.elements[0])) continue;
      NitscheTie tie(space_, interface.elements);
      for (const Face& face : interface.faces) {
        for (const WeightedPoint& at : space_.rule_of(face, 4)) tie.add_point(at, face.normal, Tensor::identity());
      }
      tie.add_to(matrices);
    }
  }

  void begin_step(const Stepping& /*stepping*/, const State& /*before*/, Forcing& forcing) override {
    if (!space_.model().initial.has_stress()) return;
    if (initial_forces_.empty()) find_initial_forces();
    NodalValues& forces = forcing.supply[Field::displacement];
    for (std::size_t i = 0; i < forces.size(); ++i) forces[i] += initial_forces_[i];
  }

 private:
  void find_initial_forces() {
    initial_forces_ = space_.zeros(Field::displacement);
    for (const Interface& interface : space_.cover().interfaces) {
      if (!space_.cover().owns(interface.elements[0])) continue;
      const NitscheTie tie(space_, interface.elements);
      for (const Face& face : interface.faces) {
        for (const WeightedPoint& at : space_.rule_of(face, 4)) {
          tie.add_initial_stress(at, face.normal, Tensor::identity(), initial_forces_);
        }
      }
    }
  }

  const Space& space_;
  NodalValues initial_forces_;
};

}  // namespace

TermPointer bonded_interfaces(const Space& space) { return std::make_unique<BondedInterfaces>(space); }

}  // namespace talus
