#include <algorithm>

#include "material/aperture_law.hpp"

namespace talus {
namespace {

/// Xiong, Jiang and Chen's fit to flow between scanned walls of granite (2018).
class ContactArea : public ApertureLaw {
 public:
  void declare(Keys& keys) override {
    keys.quantity("fractal_dimension", dimension_, units::one, "D, of the walls' profile")
        .at_least(1)
        .at_most(2)
        .required();
    keys.custom("contact",
                forms::either(forms::quantity(units::one), {"list of [closure in m, c]", forms::points().schema}),
                "c, the share of the area that touches; linear between the points, and level beyond",
                [this](const Entry& entry) { read_contact(entry); })
        .fallback("0");
  }

  Dual<1> hydraulic(const Dual<1>& mean, const Dual<1>& opening) const override {
    const Dual<1> contact = contact_at(-opening);
    return mean * pow(std::exp(-0.25 * dimension_) * (1 - blocking * contact) / (1 + 39.8 * contact), 1.0 / 3);
  }

 private:
  static constexpr double blocking = 1.77;

  struct Row {
    double closure;
    double contact;
  };

  static double share_of(const Entry& entry) {
    const double share = entry.quantity(units::one);
    if (share < 0 || blocking * share >= 1)
      entry.fail(entry.text + " is out of range", "Give a share from 0 to 0.56, at which the law lets nothing pass");
    return share;
  }

  void read_contact(const Entry& entry) {
    rows_.clear();
    if (entry.kind != Entry::Kind::list) return rows_.push_back({0, share_of(entry)});
    for (const Entry& point : entry.list()) {
      const auto& cells = point.list_of(2, "numbers: a closure and the share in contact");
      const Row row{cells[0].quantity(units::metre), share_of(cells[1])};
      if (!rows_.empty() && (row.closure <= rows_.back().closure || row.contact < rows_.back().contact))
        point.fail("the closure or the contact does not rise here", "List the points in the order of rising closure");
      rows_.push_back(row);
    }
    if (rows_.empty()) entry.fail("the list is empty", "Give at least one point");
  }

  Dual<1> contact_at(const Dual<1>& closure) const {
    const auto after = std::ranges::upper_bound(rows_, closure.value, {}, &Row::closure);
    if (after == rows_.begin()) return after->contact;
    const Row& before = *(after - 1);
    if (after == rows_.end()) return before.contact;
    return before.contact +
           (after->contact - before.contact) / (after->closure - before.closure) * (closure - before.closure);
  }

  double dimension_ = 1;
  std::vector<Row> rows_{{0, 0}};
};

const bool registered = Registry<ApertureLaw>::add<ContactArea>(
    "contact_area", "The hydraulic aperture's cube is the mean one's times exp(-D / 4) (1 - 1.77 c) / (1 + 39.8 c)");

}  // namespace
}  // namespace talus
