#pragma once

#include <string>
#include <vector>

namespace talus {

/// Whether mpirun, srun or their like started this process.
bool is_launched();

/// Whether this process is alone or a launcher's rank 0, as far as can be told before MPI starts.
bool is_first_process();

/// Whether the user sees standard output on a terminal. Launchers hide that, so under one it is taken for a log.
bool shows_on_terminal();

/// Replaces this process by `ranks` copies of itself with the same arguments. It returns only by throwing an Error.
[[noreturn]] void launch(int ranks, const std::vector<std::string>& arguments);

/// Whether launch() started this process.
bool is_own_launch();

}  // namespace talus
