#include "space/local_materials.hpp"

namespace talus {

LocalMaterials find_local_materials(const Ranks& /*ranks*/, const Painting& /*painting*/, const Cover& /*cover*/,
                                    const Numbering& /*linear*/) {
  return {};
}

}  // namespace talus
