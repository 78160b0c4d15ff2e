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
      NitscheTie tie(space_, interface.elements);
      for (const Face& face : interface.faces) {
        for (const WeightedPoint& at : space_.rule_of(face, 4)) tie.add_point(at, face.normal, Tensor::identity());
      }
      tie.add_to(matrices);
    }
  }

  void begin_step(const Stepping& /*stepping*/, const State& before, Forcing& forcing) override {
    if (!space_.model().initial.has_stress() && before.placings.empty()) return;
    if (!lasting_) lasting_ = find_lasting_forcing(before);
    const auto add = [](const NodalValues& values, NodalValues& sums) {
      std::ranges::transform(values, sums, sums.begin(), std::plus());
    };
    add(lasting_->supply[Field::displacement], forcing.supply[Field::displacement]);
    add(lasting_->swept_volume, forcing.swept_volume);
    for (const auto& [element, strains] : lasting_->offset_strains) {
      for (std::size_t point = 0; point < strains.size(); ++point)
        forcing.offset_strains[element][point] += strains[point];
    }
  }

 private:
  /// Of the initial stress, and of the jumps in displacement with which ground was placed.
  Forcing find_lasting_forcing(const State& state) const {
    Forcing forcing;
    forcing.supply[Field::displacement] = space_.zeros(Field::displacement);
    forcing.swept_volume = space_.zeros(Field::pressure);
    for (const Interface& interface : space_.cover().interfaces) {
      const NitscheTie tie(space_, interface.elements);
      const auto placing = state.placings.find(
          std::max(space_.placed_in(interface.elements[0]), space_.placed_in(interface.elements[1])));
      const bool is_stressed = space_.model().initial.has_stress() && space_.cover().owns(interface.elements[0]);
      for (const Face& face : interface.faces) {
        for (const WeightedPoint& at : space_.rule_of(face, 4)) {
          if (is_stressed)
            tie.add_initial_stress(at, face.normal, Tensor::identity(), forcing.supply[Field::displacement]);
          if (placing == state.placings.end()) continue;
          Vec3 jump;
          for (const NitscheTie::Side& side : tie.sides())
            jump += side.sign * side.skeleton.displacement(side.skeleton.shapes_at(at.point), placing->second);
          tie.add_offset(at, face.normal, jump, forcing);
        }
      }
    }
    return forcing;
  }

  const Space& space_;
  std::optional<Forcing> lasting_;
};

}  // namespace

TermPointer bonded_interfaces(const Space& space) { return std::make_unique<BondedInterfaces>(space); }

}  // namespace talus
