#pragma once

#include <filesystem>

namespace talus {

/// Writes report.html again in the folder of a run, a check, a study or a scaling experiment, from the data kept there,
/// and returns its path. It needs neither the case nor MPI. Throws InputError if the folder holds no data that this
/// version can read.
std::filesystem::path rewrite_report(const std::filesystem::path& folder);

}  // namespace talus
