#include "solver/blocks/block_seepage.hpp"

#include "physics/block_memory.hpp"
#include "physics/contacts.hpp"

namespace talus {
namespace {

constexpr int most_iterations = 40;
/// In unloaded apertures. A joint that has opened so far carries a thousand times the water, and loses next to no head.
constexpr double greatest_opening = 10;

class HeldApertures : public Term {
 public:
  explicit HeldApertures(std::shared_ptr<Contacts> contacts) : contacts_(std::move(contacts)) {}

  void begin_step(const Stepping& /*stepping*/, const State& before, Forcing& /*forcing*/) override {
    contacts_->begin_step(before);
  }

  bool is_linear_in(Field field) const override { return field != Field::fracture_pressure; }

 private:
  std::shared_ptr<Contacts> contacts_;
};

/// Partners that have moved far apart count as wide open, whichever way they went.
void limit_openings(const Space& space, std::vector<JointPoint>& joints) {
  for (int index = 0; index < std::ssize(space.cover().cracks); ++index) {
    const Crack& crack = space.cover().cracks[index];
    const double limit = greatest_opening * space.model().part_of(crack.sheet).aperture;
    for (std::size_t i = space.fractures().first_point(index); i < space.fractures().first_point(index + 1); ++i) {
      if (std::abs(dot(joints[i].jump, crack.normal)) > limit) joints[i].jump = limit * crack.normal;
    }
  }
}

}  // namespace

BlockSeepage::BlockSeepage(const Space& space, std::vector<TermPointer> terms, Timings& timings, Effort& effort)
    : equations_(space, std::move(terms), timings), newton_(equations_, space.fields_of({Substance::water}), effort) {}

bool BlockSeepage::solve(const State& state, const TimeStep& step, Unknowns& unknowns) {
  const Space& space = equations_.space();
  seen_ = state;
  seen_.unknowns[Field::displacement] = deformation_of(state);
  limit_openings(space, seen_.joints);
  equations_.begin_step(seen_, {step});
  found_ = seen_.unknowns;
  if (!newton_.solve(found_, space.model().solver.tolerance, most_iterations)) return false;
  for (const Field field : water_fields) unknowns[field] = found_[field];
  return true;
}

void BlockSeepage::commit(State& state, StepTotals& totals) {
  const StepTotals own = equations_.commit(found_, seen_);
  totals.of = own.of;
  totals.runoff = own.runoff;
  state.gained = std::move(seen_.gained);
  state.fabric = std::move(seen_.fabric);
}

TermPointer held_apertures(std::shared_ptr<Contacts> contacts) {
  return std::make_unique<HeldApertures>(std::move(contacts));
}

}  // namespace talus
