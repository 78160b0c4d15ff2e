#include "model/sections.hpp"

namespace talus {
namespace {

void declare_stage(Keys& keys, Stage& stage, StageType& type, ValueReader& values) {
  keys.text("name", stage.name, "Names its results, and selects it in conditions and sources").required();
  keys.word_among("type", {stage.type_name}, "Selects this type", [](int) {}).required();
  type.declare(keys);
  type.declare_values(keys, values);
  keys.flag("reset_displacement", stage.reset_displacement, "Later stages count displacement from this one's end");
  // plan_construction reads these two, once all stages are known.
  keys.custom("add", names_form(),
              "Regions and reinforcement that are placed now, free of stress, and are absent before",
              [](const Entry&) {});
  keys.custom("remove", names_form(), "Those that are dug out now", [](const Entry&) {});
}

void read_stage(const Entry& table, Case& model) {
  auto type = Registry<StageType>::select(table, "type", "stage type");
  Stage stage;
  stage.place = table.place;
  stage.type_name = table.find("type")->text;
  Keys keys;
  ValueReader values(model.dimension(), model.series);
  declare_stage(keys, stage, *type, values);
  keys.read(table);
  stage.series = values.series_named();
  check_name(stage.name, *table.find("name"), names_of(model.stages));
  type->resolve(table, model);
  stage.type = std::move(type);
  stage.start = model.stages.empty() ? 0 : model.stages.back().end();
  model.stages.push_back(std::move(stage));
}

}  // namespace

void declare_stages(Keys& keys, Case& model) {
  Stage sample;
  ValueReader unused;
  const auto kinds = Registry<StageType>::describe([&](Keys& own, StageType& type, const std::string& name) {
    sample.type_name = name;
    declare_stage(own, sample, type, unused);
  });
  keys.custom("stage", {"tables", ""}, "The stages run in order; time starts at 0 and runs on through them",
              [&model](const Entry& entry) {
                for (const Entry& table : entry.list()) read_stage(table, model);
                plan_construction(entry.list(), model);
              })
      .members(kinds, KeyInfo::Nesting::list);
}

}  // namespace talus
