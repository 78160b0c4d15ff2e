#pragma once

#include <string>

namespace talus {

/// The shipped cases with their titles, one on each line.
std::string list_examples();

/// Copies a shipped case and its files into the working folder, and says how to run it. It replaces no file.
std::string copy_example(const std::string& name);

}  // namespace talus
