#include "checkpoint/item_keys.hpp"
#include "physics/block_memory.hpp"

namespace talus {
namespace {

constexpr int grip_size = 13;
/// In place of a grip's `place`, where an element has fewer than the most.
constexpr double no_grip = -1;

std::array<double, grip_size> numbers_of(const Grip& grip) {
  const auto number = [](auto value) { return static_cast<double>(value); };
  return {number(grip.place), number(grip.block),    grip.normal[0],        grip.normal[1], grip.normal[2],
          grip.traction[0],   grip.traction[1],      grip.traction[2],      grip.gap,       grip.parting,
          number(grip.state), number(grip.is_mated), number(grip.is_broken)};
}

Grip grip_of(int element, std::span<const double> numbers) {
  return {.element = element,
          .place = static_cast<int>(numbers[0]),
          .block = static_cast<int>(numbers[1]),
          .normal = {numbers[2], numbers[3], numbers[4]},
          .traction = {numbers[5], numbers[6], numbers[7]},
          .gap = numbers[8],
          .parting = numbers[9],
          .state = static_cast<JointState>(numbers[10]),
          .is_mated = numbers[11] != 0,
          .is_broken = numbers[12] != 0};
}

void serialize_grips(Archive& archive, const Space& space, std::vector<Grip>& grips) {
  std::vector<std::size_t> counts(space.cover().elements.size());
  std::size_t most = 1;
  for (const Grip& grip : grips) most = std::max(most, ++counts[grip.element]);
  most = static_cast<std::size_t>(space.ranks().max(static_cast<double>(most)));
  archive("most_grips", most);
  std::vector<double> numbers(counts.size() * most * grip_size, no_grip);
  const auto slot = [&](int element, std::size_t index) {
    return std::span(numbers).subspan((element * most + index) * grip_size, grip_size);
  };
  std::ranges::fill(counts, 0);
  for (const Grip& grip : grips)
    std::ranges::copy(numbers_of(grip), slot(grip.element, counts[grip.element]++).begin());
  archive.spread("grips", Items::elements, numbers);
  for (int element = 0; archive.is_loading() && element < space.cover().owned_elements; ++element) {
    for (std::size_t index = 0; index < most && slot(element, index)[0] != no_grip; ++index)
      grips.push_back(grip_of(element, slot(element, index)));
  }
}

void serialize_vectors(Archive& archive, const char* name, const Space& space, NodalValues& values) {
  const Numbering& nodes = space.nodes(Field::displacement);
  const std::size_t width = space.dimension();
  values.resize(nodes.owned() * width);
  archive.spread(name, nodes_of(space, Field::displacement), values);
  values.resize(nodes.local() * width);
  nodes.halo().update(values, space.dimension());
}

}  // namespace

void serialize(Archive& archive, const Space& space, MovedBlocks& blocks) {
  if (archive.is_loading() ? !archive.has("rotations") : !blocks.memory) return;
  BlockMemory memory = archive.is_loading() ? BlockMemory() : *blocks.memory;
  // This names every member, so that it stops compiling when there is a new one.
  auto& [block_of, rotations, was_free, deformation, velocity, half_step, base_acceleration, grips, work_in, work_out,
         work_of_friction, energy] = memory;
  std::vector<double> numbers(block_of.begin(), block_of.end());
  archive.spread("block_of", Items::elements, numbers);
  block_of.assign(numbers.begin(), numbers.end());
  archive("rotations", rotations);
  archive("was_free", was_free);
  serialize_vectors(archive, "deformation", space, deformation);
  serialize_vectors(archive, "velocity", space, velocity);
  archive("half_step", half_step);
  archive("base_acceleration", base_acceleration);
  serialize_grips(archive, space, grips);
  archive("work_in", work_in);
  archive("work_out", work_out);
  archive("work_of_friction", work_of_friction);
  archive("energy", energy.amounts);
  if (archive.is_loading()) blocks.memory = std::make_shared<const BlockMemory>(std::move(memory));
}

}  // namespace talus
