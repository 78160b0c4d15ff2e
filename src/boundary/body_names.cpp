#include "boundary/body_names.hpp"

#include "space/locator.hpp"

#include <fmt/format.h>

namespace talus {

std::string describe_body(const Space& space, const Bodies& bodies, int body) {
  if (bodies.count == 1) return "the model";
  const Cover& cover = space.cover();
  int largest = -1;
  for (int element = 0; element < cover.owned_elements; ++element) {
    if (bodies.body_of[element] == body && (largest < 0 || space.volume_of(element) > space.volume_of(largest)))
      largest = element;
  }
  std::string words;
  if (largest >= 0) {
    words = fmt::format("the part of region \"{}\" at {}", space.model().regions[cover.elements[largest].region].name,
                        space.model().format_point(space.position(mean_point(cover.pieces_of(largest)[0].corners()))));
  }
  return space.ranks().broadcast_text(words, space.ranks().rank_of_max(largest < 0 ? -1 : space.volume_of(largest)));
}

std::optional<std::string> describe_block(const Space& space, const Vec3& position) {
  if (!space.model().has_contact()) return {};
  const Bodies blocks = find_blocks(space.ranks(), space.cover());
  const int holder = locate(space, {{position, surface_slack}})[0].element;
  const auto block = static_cast<int>(space.ranks().max(holder < 0 ? -1 : blocks.body_of[holder]));
  std::vector<double> volumes(blocks.count);
  for (int element = 0; element < space.cover().owned_elements; ++element)
    volumes[blocks.body_of[element]] += space.volume_of(element);
  space.ranks().sum(volumes);
  if (block < 0 || volumes[block] == std::ranges::max(volumes)) return {};
  return fmt::format("the block of {:.3g} {}", volumes[block],
                     space.dimension() == 2 && !space.model().is_axisymmetric() ? "m2" : "m3");
}

}  // namespace talus
