#include "model/sections.hpp"

namespace talus {

void declare_reinforcement(Keys& keys, Case& model) {
  const auto declare = [](Keys& own, Reinforcement& bar) {
    own.text("name", bar.name, "Names its results, and selects it in a stage's `add` and `remove`").required();
    own.custom("polyline", forms::points(), "Its course, which need not follow the cover",
               [&bar](const Entry& entry) { bar.polyline = read_polyline(entry); })
        .required();
    own.quantity("stiffness", bar.stiffness, units::newton, "EA of one bar").above(0).required();
    own.quantity("capacity", bar.capacity, units::newton, "The force at which one bar yields").above(0).required();
    own.quantity("prestress", bar.prestress, units::newton, "The force in one bar as it is placed").at_least(0);
    own.quantity("spacing", bar.spacing, units::metre, "Between bars, out of the plane").above(0);
    own.flag("bonded", bar.bonded, "It strains with the ground all along; otherwise only its two ends are tied");
  };
  const auto finish = [&model](Reinforcement& bar, const Entry& table) {
    if (bar.bonded && model.has_growth())
      table.fail("bonded reinforcement is not built for fractures that grow",
                 "Give it `bonded = false`, or remove `grow`");
    if (model.dimension() == 3) table.fail("reinforcement is not built for 3D models", "Remove it, or use a section");
    check_name(bar.name, *table.find("name"), names_of(model.bars));
    if (bar.prestress > bar.capacity) table.find("prestress")->fail("it is above the capacity", "Give at most that");
    if (!bar.bonded && bar.polyline.size() > 2)
      table.find("polyline")->fail("a bar that is tied only at its ends is straight", "Give just the two ends");
    bar.place = table.place;
    model.bars.push_back(bar);
  };
  declare_tables<Reinforcement>(keys, "reinforcement", KeyInfo::Nesting::list,
                                "2D: an anchor, nail or geogrid. It is weightless, and carries only tension", declare,
                                finish);
}

}  // namespace talus
