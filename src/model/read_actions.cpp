// Conditions, sources and the initial state: the sections whose keys take values.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/sections.hpp"

namespace talus {
namespace {

void declare_action(Keys& keys, Action& action, const Case& model) {
  keys.custom("name", forms::text(), "Lets `--set` reach it",
              [](const Entry& entry) { check_name(entry.string(), entry); });
  action.in_stage.assign(model.stages.size(), true);
  keys.custom("stages", names_form(), "The stages in which it acts",
              [&](const Entry& entry) {
                action.in_stage.assign(model.stages.size(), false);
                for (const Entry& name : entry.one_or_many()) {
                  action.in_stage[name.index_among(names_of(model.stages), "stage")] = true;
                }
              })
      .fallback("all");
}

std::string as_typed(const Entry& entry) {
  std::vector<std::string> parts;
  for (const Entry& item : entry.items) parts.push_back((item.name.empty() ? "" : item.name + " ") + as_typed(item));
  return entry.items.empty() ? entry.text : fmt::format("{}", fmt::join(parts, ", "));
}

struct ConditionDraft {
  struct Part {
    std::shared_ptr<BoundaryCondition> condition;
    std::vector<KeyInfo> keys;
  };

  Condition condition;
  ValueReader values;
  std::vector<Part> parts;
};

void declare_condition(Keys& keys, ConditionDraft& draft, const Case& model) {
  keys.custom("on", names_form(), "The boundaries on which it acts",
              [&](const Entry& entry) { draft.condition.on = read_boundary_names(entry, model); })
      .required();
  declare_action(keys, draft.condition, model);
  draft.values = ValueReader(model.dimension(), model.series);
  for (const auto& [name, kind] : Registry<BoundaryCondition>::kinds()) {
    const auto before = std::ssize(keys.describe());
    std::shared_ptr<BoundaryCondition> part = kind.make();
    part->declare(keys, draft.values);
    const std::vector<KeyInfo> all = keys.describe();
    draft.parts.push_back({std::move(part), {all.begin() + before, all.end()}});
  }
  keys.reserve({"temperature", "heat_inflow", "convection", "concentration", "inflow_concentration", "atmosphere",
                "gas_pressure", "absorbing", "order", "incident", "hydrodynamics", "reduction"});
}

void add_condition(ConditionDraft& draft, const Entry& table, Case& model) {
  Condition& condition = draft.condition;
  condition.place = table.place;
  condition.series = draft.values.series_named();
  for (const ConditionDraft::Part& part : draft.parts) {
    const std::size_t before = condition.summary.size();
    for (const KeyInfo& key : part.keys) {
      if (const Entry* given = table.find(key.name)) condition.summary.emplace_back(key.name, as_typed(*given));
    }
    if (condition.summary.size() > before) condition.parts.push_back(part.condition);
  }
  model.conditions.push_back(std::move(condition));
}

struct SourceDraft {
  Source source;
  ValueReader values;
};

void declare_source(Keys& keys, SourceDraft& draft, const Case& model) {
  Source& source = draft.source;
  draft.values = ValueReader(model.dimension(), model.series);
  keys.custom("at", forms::point(), "Where a point source is",
              [&](const Entry& entry) { source.at = entry.point(model.dimension()); });
  keys.custom("region", forms::text(), "In place of `at`; amounts are then per m3", [&](const Entry& entry) {
    source.region = entry.index_among(names_of(model.regions), "region");
    if (model.regions[source.region].is_void()) entry.fail("a void holds no ground", "Name another region");
  });
  keys.custom("fracture", forms::text(), "With `at`, the water goes into this fracture at its nearest point",
              [&](const Entry& entry) { source.fracture = entry.index_among(names_of(model.fractures), "fracture"); });
  declare_action(keys, source, model);
  draft.values.declare(keys, "pore_pressure", source.pore_pressure, units::pascal,
                       "With `fracture` and in place of `at`: fills all of it at this pressure, also without flow");
  keys.custom("water", ValueReader::form(units::discharge), "Into the model", [&](const Entry& entry) {
    source.water = draft.values.read(entry, source.at ? units::discharge : units::per_second);
  });
  keys.custom("force", forms::list_of(ValueReader::form(units::newton)), "One value per axis", [&](const Entry& entry) {
    source.force = draft.values.read_vector(entry, source.at ? units::newton : units::unit_weight);
  });
  keys.exclusive({"at", "region", "pore_pressure"}, true);
  keys.exclusive({"fracture", "region"}, false);
  keys.exclusive({"fracture", "force"}, false);
  keys.exclusive({"pore_pressure", "water"}, false);
  keys.check([](const Entry& table) {
    if (table.find("pore_pressure") != nullptr && table.find("fracture") == nullptr)
      table.find("pore_pressure")->fail("it fills a fracture, and none is named", "Add `fracture`");
  });
  keys.reserve({"heat"});
}

std::vector<double> read_k0(const Entry& entry, const Case& model) {
  if (model.surroundings.gravity == 0) entry.fail("without gravity there is no weight above", "Give `stress` instead");
  std::vector<double> ratios(model.materials.size());
  Keys keys;
  for (std::size_t index = 0; index < ratios.size(); ++index) {
    Key& key =
        keys.quantity(model.materials[index].name, ratios[index], units::one, "Each material needs its k0").above(0);
    if (std::ranges::count(model.regions, static_cast<int>(index), &Region::material) > 0) key.required();
    if (entry.kind != Entry::Kind::table) ratios[index] = key.read_quantity(entry, units::one);
  }
  if (entry.kind == Entry::Kind::table) keys.read(entry);
  return ratios;
}

void declare_initial_state(Keys& keys, InitialState& initial, ValueReader& values, const Case& model) {
  values.declare(keys, "pore_pressure", initial.pore_pressure, units::pascal, "Negative in suction").fallback("0");
  values.declare(keys, "head", initial.head, units::metre, "Total head, in place of `pore_pressure`");
  values.declare(keys, "water_table", initial.water_table, units::metre, "Hydrostatic below and above this level");
  keys.table("stress", "Effective, at zero displacement, positive in tension", [&](Keys& own) {
    const std::array<const char*, 6> names{"xx", "yy", "zz", "xy", "yz", "xz"};
    for (int i = 0; i < 6; ++i)
      values.declare(own, names[i], initial.stress[i], units::pascal, "A component").fallback("0");
    own.check([&model](const Entry& table) {
      for (const Entry& given : table.items) {
        const bool across = given.name == "zz" ? model.idealisation == Idealisation::plane_stress
                                               : given.name.ends_with('z') && model.dimension() == 2;
        if (across) given.fail("this model has no such stress", "Remove it");
      }
    });
  });
  keys.custom("k0", {"number, or `{ MATERIAL = number }` for each", R"({"type":["number","object"]})"},
              "In place of `stress`: the vertical one is the weight above, and the horizontal ones are this times that",
              [&](const Entry& entry) { initial.k0 = read_k0(entry, model); });
  keys.exclusive({"pore_pressure", "head", "water_table"}, false);
  keys.exclusive({"stress", "k0"}, false);
  keys.reserve({"temperature", "concentration", "gas_pressure", "velocity"});
}

}  // namespace

void declare_conditions(Keys& keys, Case& model) {
  declare_tables<ConditionDraft>(
      keys, "condition", KeyInfo::Nesting::list,
      "Without one, a boundary is free of traction and lets nothing through. Conditions that overlap act together, "
      "and their loads and fluxes add up",
      [&model](Keys& own, ConditionDraft& draft) { declare_condition(own, draft, model); },
      [&model](ConditionDraft& draft, const Entry& table) { add_condition(draft, table, model); });
}

void declare_sources(Keys& keys, Case& model) {
  const auto finish = [&model](SourceDraft& draft, const Entry& table) {
    if (!draft.source.water && !draft.source.pore_pressure && draft.source.force.empty())
      table.fail("the source gives nothing", "Add `water` or `force`");
    draft.source.place = table.place;
    draft.source.series = draft.values.series_named();
    model.sources.push_back(draft.source);
  };
  declare_tables<SourceDraft>(
      keys, "source", KeyInfo::Nesting::list,
      "Water or force at a point or throughout a region, or water in a fracture",
      [&model](Keys& own, SourceDraft& draft) { declare_source(own, draft, model); }, finish);
}

void declare_initial(Keys& keys, Case& model) {
  ValueReader unused;
  Keys sample;
  declare_initial_state(sample, model.initial, unused, model);
  const auto read = [&model](const Entry& table) {
    ValueReader values(model.dimension(), model.series);
    Keys own;
    declare_initial_state(own, model.initial, values, model);
    own.read(table);
  };
  keys.custom("initial", {"table", ""}, "The state at time 0. Without flow, this pore pressure stays and acts", read)
      .members({{"", "", sample.describe()}});
}

}  // namespace talus
