#pragma once

#include <string>

namespace talus {

/// "MAJOR.MINOR.PATCH"
std::string version();

}  // namespace talus
