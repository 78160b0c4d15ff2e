#include "model/result_fields.hpp"
#include "model/sections.hpp"

namespace talus {
namespace {

struct ProbeDraft {
  Probe probe;
  Vec3 from;
  Vec3 to;
  int points = 101;
};

void read_observed(const Entry& table, Probe& probe, const Case& model) {
  ValueReader values(model.dimension(), model.series);
  Keys keys;
  for (const ResultField field : result_fields(model, probe)) {
    keys.custom(std::string(info(field).name), {}, "",
                [&, field](const Entry& entry) { probe.observed[entry.name] = values.read(entry, info(field).unit); });
  }
  keys.read(table);
}

void declare_probe(Keys& keys, ProbeDraft& draft, const Case& model) {
  const auto into = [&model](Vec3& target) {
    return [&](const Entry& entry) { target = entry.point(model.dimension()); };
  };
  keys.custom("at", forms::point(), "A point, which may lie on the surface; it is written to `history.csv`",
              into(draft.from));
  keys.custom("from", forms::point(), "The start of a line, which is written to `lines/NAME.csv`", into(draft.from));
  keys.custom("to", forms::point(), "Its end", into(draft.to));
  keys.integer("points", draft.points, "Evenly spaced on the line, ends included").at_least(2).at_most(100000);
  keys.custom("fracture", forms::text(), "It then reads this fracture, at the nearest points", [&](const Entry& entry) {
    draft.probe.fracture = entry.index_among(names_of(model.fractures), "fracture");
  });
  keys.custom("observed", {"`{ FIELD = value }`", R"({"type":"object"})"},
              "Measurements to set beside a point in the report",
              [&](const Entry& entry) { read_observed(entry, draft.probe, model); });
  keys.exclusive({"at", "from"}, true);
  keys.exclusive({"at", "to"}, true);
  keys.exclusive({"at", "points"}, false);
  keys.exclusive({"from", "observed"}, false);
}

void add_probe(ProbeDraft& draft, const Entry& table, Case& model) {
  check_name(table.name, table);
  Probe& probe = draft.probe;
  probe.name = table.name;
  probe.place = table.place;
  probe.points = {draft.from};
  if (table.find("at") == nullptr) {
    for (int i = 1; i < draft.points; ++i) {
      probe.points.push_back(draft.from + static_cast<double>(i) / (draft.points - 1) * (draft.to - draft.from));
    }
    probe.points.back() = draft.to;
  }
  model.probes.push_back(std::move(probe));
}

}  // namespace

void declare_probes(Keys& keys, Case& model) {
  declare_tables<ProbeDraft>(
      keys, "probe", KeyInfo::Nesting::named, "A point or a line at which all fields are recorded",
      [&model](Keys& own, ProbeDraft& draft) { declare_probe(own, draft, model); },
      [&model](ProbeDraft& draft, const Entry& table) { add_probe(draft, table, model); });
}

}  // namespace talus
