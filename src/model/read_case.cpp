#include "model/read_case.hpp"

#include <fmt/format.h>

#include "formats/text_file.hpp"
#include "model/read_motion.hpp"
#include "model/read_study.hpp"
#include "model/sections.hpp"
#include "model/toml_text.hpp"

namespace talus {
namespace {

constexpr std::uintmax_t largest_case_file = 16 << 20;

void read_physics(const Entry& entry, Case& model) {
  const std::array solved{&model.mechanics, &model.flow, &model.heat, &model.solute, &model.gas};
  for (const Entry& name : entry.one_or_many())
    *solved[name.index_among({"mechanics", "flow", "heat", "solute", "gas"}, "physics")] = true;
  if (entry.one_or_many().empty()) entry.fail("the list is empty", "Name mechanics, flow, heat, solute or gas");
}

void declare_model(Keys& keys, Case& model) {
  using enum Idealisation;
  keys.choice("space", model.idealisation,
              {{"plane_strain", plane_strain},
               {"plane_stress", plane_stress},
               {"axisymmetric", axisymmetric},
               {"3d", solid}},
              "The last coordinate points up; in `axisymmetric`, x is the radius")
      .required();
  keys.custom("physics",
              {"list of `mechanics`, `flow`, `heat`, `solute`, `gas`",
               R"({"type":"array","items":{"enum":["mechanics","flow","heat","solute","gas"]}})"},
              "What is solved for", [&model](const Entry& entry) { read_physics(entry, model); })
      .required();
  keys.quantity("gravity", model.surroundings.gravity, units::acceleration, "0 turns it off").at_least(0);
  keys.custom("start", {"date", R"({"type":"string"})"}, "The date of time 0, for dated series and results",
              [&model](const Entry& entry) {
                if (entry.kind != Entry::Kind::date)
                  entry.fail("this is no date", "Write it like 2020-01-31, without quotes");
                model.start = entry.number;
              });
  keys.check([&model](const Entry&) { model.surroundings.dimension = model.idealisation == solid ? 3 : 2; });
}

void declare_solver(Keys& keys, SolverSettings& solver) {
  using enum SolverSettings::Linear;
  keys.choice("linear", solver.linear, {{"auto", automatic}, {"direct", direct}, {"field_split", field_split}},
              "`auto` is direct for small linear systems, and for ground that yields in 2D");
  keys.quantity("tolerance", solver.tolerance, units::one, "Relative, on each field's residual").above(0).at_most(0.01);
}

/// Values that are possible, but more likely a forgotten unit.
void warn_of_odd_values(const Entry& table, const Material& material, Case& model) {
  const auto warn = [&](const char* key, const char* words) {
    const Entry* given = table.find(key);
    if (given != nullptr) model.warnings.push_back(fmt::format("{}: {} {}", given->place.text(), given->text, words));
  };
  if (model.mechanics && material.elasticity.shear < 1e3) {
    warn("young", "is softer than any ground. A bare number is in Pa; for megapascals, write \"20 MPa\".");
  }
  const Entry* strength = table.find("strength");
  const Entry* cohesion = strength != nullptr ? strength->find("cohesion") : nullptr;
  if (cohesion != nullptr && cohesion->kind == Entry::Kind::number && cohesion->number > 0 && cohesion->number < 200) {
    model.warnings.push_back(fmt::format("{}: {} is next to no cohesion. A bare number is in Pa; write \"{} kPa\".",
                                         cohesion->place.text(), cohesion->text, cohesion->text));
  }
  const Entry* thermal = table.find("thermal");
  for (const char* key : {"heat_capacity", "solid_heat_capacity"}) {
    const Entry* given = thermal != nullptr ? thermal->find(key) : nullptr;
    if (given != nullptr && given->kind == Entry::Kind::number && given->number > 100 && given->number < 1e4)
      model.warnings.push_back(fmt::format("{}: {} is less than any ground holds. It is per m3, not per kg.",
                                           given->place.text(), given->text));
  }
  if (material.base_density > 0 && material.base_density < 100) {
    warn("unit_weight", "is lighter than any ground. A bare number is in N/m3; write \"20 kN/m3\".");
    for (const char* key : {"density", "dry_density"})
      warn(key, "is lighter than any ground. A bare number is in kg/m3.");
  }
}

void read_materials(const Entry& entry, Case& model) {
  for (const Entry& table : entry.table()) {
    check_name(table.name, table, {"void"});
    model.materials.push_back(Material::read(table, model.material_needs()));
    warn_of_odd_values(table, model.materials.back(), model);
  }
}

void check_inelastic(const Entry& root, const Case& model) {
  if (!model.mechanics) return;
  const bool has_pressure = model.flow || model.gas || model.initial.has_pressure() || model.initial.has_gas_pressure();
  for (const Region& region : model.regions) {
    if (region.is_void() || !model.materials[region.material].is_inelastic()) continue;
    if (model.cover.order == 1) {
      root.find("cover")->find("order")->fail(
          "linear displacement locks where ground yields, and would overrate its strength",
          "Remove it, or the materials' `strength`, `wet` and `leaching`");
    }
    if (model.idealisation == Idealisation::plane_stress && has_pressure) {
      root.find("model")->find("space")->fail("inelastic ground with pore pressure is not built for plane stress",
                                              "Use plane_strain or 3d");
    }
  }
}

void check_gas(const Entry& root, const Case& model) {
  if (!model.gas && !model.initial.has_gas_pressure()) return;
  const Entry& cause = model.gas ? *root.find("model")->find("physics") : *root.find("initial");
  if (!model.fractures.empty())
    cause.fail("gas in fractured ground is not built yet", "Remove the gas or the fractures");
  if (model.gas && model.is_always_saturated())
    cause.fail("no material has room for gas", "Give the materials a `retention`");
}

void declare_checkpoint(Keys& keys, CheckpointSettings& settings) {
  keys.quantity("every", settings.every, units::second,
                "After the first step that reaches each multiple of this simulated time")
      .above(0);
  keys.quantity("wall_every", settings.wall_every, units::second, "After so long on the clock since the last one")
      .above(0);
}

void note_identity(const Entry& entry, const std::string& path, Case& model) {
  for (std::size_t index = 0; index < entry.items.size(); ++index) {
    const Entry& item = entry.items[index];
    const Entry* name = item.find("name");
    const std::string own = entry.kind == Entry::Kind::table ? item.name : name != nullptr ? name->text : "";
    if (!own.empty()) {
      note_identity(item, fmt::format("{}.{}", path, own), model);
    } else if (item.kind == Entry::Kind::table) {
      note_identity(item, fmt::format("{}.{}", path, index + 1), model);
    } else {
      model.identity[path] += index > 0 ? ", " : "";
      note_identity(item, path, model);
    }
  }
  if (entry.kind == Entry::Kind::list || entry.kind == Entry::Kind::table) return;
  model.identity[path] += entry.kind == Entry::Kind::number ? fmt::format("{}", entry.number)
                          : entry.kind == Entry::Kind::date ? text_of(entry)
                                                            : entry.text;
}

/// Reads the sections in an order in which each finds what it needs.
class CaseReader {
 public:
  explicit CaseReader(Case& model) : model_(model) {
    keys_.integer("format", format_, "The version of this file format");
    keys_.text("title", model.title, "Heads the report").fallback("the file's name");
    keys_.table("model", "What kind of model this is", [&](Keys& own) { declare_model(own, model); }).required();
    keys_.table("fluid", "Water unless changed", [&](Keys& own) { model.surroundings.fluid.declare(own); });
    keys_.table("gas", "Ideal and insoluble; air unless changed", [&](Keys& own) { model.pore_gas.declare(own); });
    declare_cover(keys_, model);
    keys_
        .custom("material", {"tables", ""}, "Soil or rock. Keys for physics that is not solved are checked, and unused",
                [&](const Entry& entry) { read_materials(entry, model); })
        .members({{"", "", Material::describe()}}, KeyInfo::Nesting::named)
        .required();
    declare_regions(keys_, model);
    declare_boundaries(keys_, model);
    declare_fractures(keys_, model);
    declare_reinforcement(keys_, model);
    keys_
        .custom("series", {"tables", ""}, "A quantity against time",
                [this](const Entry& entry) { read_all_series(entry); })
        .members({{"", "", describe_series()}}, KeyInfo::Nesting::named);
    declare_stages(keys_, model);
    declare_conditions(keys_, model);
    declare_sources(keys_, model);
    declare_initial(keys_, model);
    declare_probes(keys_, model);
    keys_.table("solver", "The defaults suit most cases", [&](Keys& own) { declare_solver(own, model.solver); });
    keys_.table("output", "Which of the larger files are written", [&](Keys& own) {
      own.flag("fields", model.output.fields, "`fields.xdmf` and `fields.h5`");
      own.flag("report", model.output.report, "`report.html`");
    });
    keys_.table("checkpoint", "When the run is saved for `--restart`; with this table, also at its end",
                [this](Keys& own) { declare_checkpoint(own, checkpoint_); });
    keys_.table("motion", "What `talus motion` works out; it needs no other table but the series",
                [&](Keys& own) { motion_.declare(own, model.series); });
    keys_.table("study", "What `talus study` runs; `talus run` leaves it aside",
                [&](Keys& own) { declare_study(own, study_, model); });
  }

  void read(const Entry& root) {
    add_builtin_boundaries(model_);
    keys_.read(root);
    if (model_.bounds.empty()) {
      root.find("region")->fail("no region adds ground", "Add one that is neither `inside` nor void");
    }
    if (model_.stages.empty()) plan_construction({}, model_);
    check_inelastic(root, model_);
    check_gas(root, model_);
    if (root.find("checkpoint") != nullptr) model_.checkpoint = checkpoint_;
    if (root.find("study") != nullptr) model_.study = std::make_shared<const Study>(std::move(study_));
    for (const char* name :
         {"model", "fluid", "gas", "cover", "material", "region", "joint", "fracture", "reinforcement", "initial"}) {
      if (const Entry* section = root.find(name)) note_identity(*section, name, model_);
    }
    resolve_refinements(*root.find("cover"), model_);
    for (const ReadSeries& series : series_) {
      if (!is_only_observed(series.series.name()))
        series.require_until(model_.stages.empty() ? 0 : model_.stages.back().end());
    }
  }

  std::vector<KeyInfo> describe() const { return keys_.describe(); }

 private:
  void read_all_series(const Entry& entry) {
    for (const Entry& table : entry.table()) {
      check_name(table.name, table);
      series_.push_back(read_series(table, {model_.file.parent_path(), model_.start}));
      model_.series.push_back(std::make_shared<Series>(series_.back().series));
    }
  }

  /// Measurements need not span the run.
  bool is_only_observed(const std::string& name) const {
    const auto drives = [&name](const auto& action) {
      return std::ranges::any_of(action.series, [&name](const auto& series) { return series->name() == name; });
    };
    if (std::ranges::any_of(model_.conditions, drives) || std::ranges::any_of(model_.sources, drives) ||
        std::ranges::any_of(model_.stages, drives))
      return false;
    const auto is_fitted = [&name](const Entry& observation) {
      return observation.find("series") != nullptr && observation.find("series")->text == name;
    };
    if (model_.study && std::ranges::any_of(model_.study->observations, is_fitted)) return true;
    for (const Probe& probe : model_.probes) {
      for (const auto& [field, value] : probe.observed) {
        if (value.series() != nullptr && value.series()->name() == name) return true;
      }
    }
    return false;
  }

  Case& model_;
  Keys keys_;
  int format_ = case_format;
  CheckpointSettings checkpoint_;
  MotionSettings motion_;
  Study study_;
  std::vector<ReadSeries> series_;
};

}  // namespace

Entry parse_entries(const std::string& text, const std::filesystem::path& file,
                    const std::vector<std::string>& overrides) {
  Entry root = parse_toml(text, file.string());
  for (const std::string& assignment : overrides) override_key(root, assignment);
  // First, since a later format may have keys that are unknown here.
  if (const Entry* format = root.find("format"); format != nullptr && format->integer() != case_format)
    format->fail(fmt::format("this Talus reads format {}, not {}", case_format, format->text), "Use a newer Talus");
  return root;
}

Case case_of_entries(const Entry& root, const std::filesystem::path& file) {
  Case model;
  model.file = file;
  model.title = file.stem().string();
  CaseReader(model).read(root);
  return model;
}

Case parse_case(const std::string& text, const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  Case model = case_of_entries(parse_entries(text, file, overrides), file);
  model.text = text;
  model.overrides = overrides;
  return model;
}

std::string read_case_text(const std::filesystem::path& file) {
  std::error_code problem;
  if (!std::filesystem::is_regular_file(file, problem)) {
    throw InputError({file.string()}, "there is no such case file", "Check the path");
  }
  if (std::filesystem::file_size(file, problem) > largest_case_file) {
    throw InputError({file.string()}, "the case file is larger than 16 MiB", "Move long lists into files of their own");
  }
  return read_text(file);
}

Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  return parse_case(read_case_text(file), file, overrides);
}

std::vector<KeyInfo> describe_case() {
  Case sample;
  return CaseReader(sample).describe();
}

}  // namespace talus
