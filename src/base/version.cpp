#include "talus/base/version.hpp"

namespace talus {

std::string version() { return TALUS_VERSION; }

}  // namespace talus
