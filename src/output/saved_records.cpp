#include "output/saved_records.hpp"

namespace talus {

void serialize(Archive& archive, Effort& effort) {
  // This names every member, so that it stops compiling when one is added.
  auto& [steps, rejected_steps, newton_iterations, linear_solves, linear_iterations, jacobians] = effort;
  archive("steps", steps);
  archive("rejected_steps", rejected_steps);
  archive("newton_iterations", newton_iterations);
  archive("linear_solves", linear_solves);
  archive("linear_iterations", linear_iterations);
  archive("jacobians", jacobians);
}

void serialize(Archive& archive, Balance& balance) {
  auto& [sums, last_step, stored, moved] = balance;
  archive("sums", sums);
  archive("last_step", last_step);
  archive("stored", stored);
  archive("moved", moved);
}

void serialize(Archive& archive, Slide& slide) {
  archive("volume", slide.volume);
  archive("depth", slide.depth);
  archive("centre", slide.centre);
}

/// Records do not keep its movement.
void serialize(Archive& archive, Mechanism& mechanism) {
  serialize(archive, static_cast<Slide&>(mechanism));
  archive("region", mechanism.region);
  archive("fastest", mechanism.fastest);
}

void serialize(Archive& archive, Reduction& reduction) {
  archive("time", reduction.time);
  archive("factor", reduction.factor);
  archive("mechanism", reduction.mechanism);
  archive("path", reduction.path);
}

void serialize(Archive& archive, Circle& circle) {
  archive("centre", circle.centre);
  archive("radius", circle.radius);
}

void serialize(Archive& archive, Slip& slip) {
  serialize(archive, static_cast<Slide&>(slip));
  archive("time", slip.time);
  archive("factor", slip.factor);
  archive("interslice_ratio", slip.interslice_ratio);
  archive("polyline", slip.polyline);
  archive("circle", slip.circle);
}

/// What the summary shows of it.
void serialize(Archive& archive, TipIntensity& tip) {
  archive("part", tip.part);
  archive("at", tip.at);
  archive("factors", tip.factors);
  archive("toughness", tip.toughness);
}

void serialize(Archive& archive, BlockEnergy& energy) { archive("amounts", energy.amounts); }

/// No checkpoint follows a collapse.
void serialize(Archive& archive, StageRecord& stage) {
  auto& [name, effort, balances, least, collapse, bar_forces, fracture_safety, permeability, frequencies,
         permanent_displacement, tips, energy] = stage;
  archive("name", name);
  archive("effort", effort);
  for (const Substance substance : all_substances) archive(substance_infos[substance].name, balances[substance]);
  archive("reduction", least.reduction);
  archive("slip", least.slip);
  archive("bar_forces", bar_forces);
  archive("fracture_safety", fracture_safety);
  archive("permeability", permeability);
  archive("frequencies", frequencies);
  archive("permanent_displacement", permanent_displacement);
  archive("tips", tips);
  archive("energy", energy);
}

void serialize(Archive& archive, const Case& model, StepTotals& totals) {
  const auto by_boundary = [&model](auto& values) {
    return [&](Archive& own) {
      for (std::size_t index = 0; index < values.size(); ++index) own(model.boundaries[index].name, values[index]);
    };
  };
  for (const Substance substance : model.substances()) {
    archive.part(substance_infos[substance].name, [&](Archive& own) {
      StepTotals::Flows& flows = totals.of[substance];
      own.part("inflow", by_boundary(flows.inflow));
      own("in", flows.in);
      own("out", flows.out);
      own("gained", flows.gained);
      own("moved", flows.moved);
    });
  }
  archive.part("force", by_boundary(totals.force));
  archive("runoff", totals.runoff);
}

}  // namespace talus
