#include "boundary/body_names.hpp"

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

}  // namespace talus
