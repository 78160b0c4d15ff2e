#include <algorithm>

#include "talus/material/retention_law.hpp"

namespace talus {
namespace {

class Table : public RetentionLaw {
 public:
  void declare(Keys& keys) override {
    keys.custom("points", {"list of [suction in Pa, Se, relative conductivity]", forms::points().schema},
                "In the order of rising suction", [this](const Entry& entry) { read(entry); })
        .required();
  }

  Response at(const Suction& suction) const override {
    const auto after = std::ranges::upper_bound(rows_, suction.pressure.value, {}, &Row::suction);
    if (after == rows_.begin()) return {after->saturation, after->conductivity};
    const Row& before = *(after - 1);
    if (after == rows_.end()) return {before.saturation, before.conductivity};
    const Number share = (suction.pressure - before.suction) / (after->suction - before.suction);
    return {before.saturation + share * (after->saturation - before.saturation),
            before.conductivity + share * (after->conductivity - before.conductivity)};
  }

 private:
  struct Row {
    double suction;
    double saturation;
    double conductivity;
  };

  void read(const Entry& entry) {
    for (const Entry& point : entry.list()) {
      const auto& cells = point.list_of(3, "numbers: suction, saturation and relative conductivity");
      const Row row{cells[0].quantity(units::pascal), cells[1].quantity(units::one), cells[2].quantity(units::one)};
      if (row.suction < 0 || (!rows_.empty() && row.suction <= rows_.back().suction)) {
        point.fail("the suction does not rise here", "List positive suctions in rising order");
      }
      const Row wetter = rows_.empty() ? Row{0, 1, 1} : rows_.back();
      if (row.saturation > wetter.saturation || row.conductivity > wetter.conductivity ||
          std::min(row.saturation, row.conductivity) < 0) {
        point.fail("the saturation or the conductivity does not fall here",
                   "Let both fall from at most 1 to at least 0");
      }
      rows_.push_back(row);
    }
    if (rows_.size() < 2) entry.fail("the table is too short", "Give at least two points");
  }

  std::vector<Row> rows_;
};

const bool registered =
    Registry<RetentionLaw>::add<Table>("table", "Linear between the points, and level beyond the first and the last");

}  // namespace
}  // namespace talus
