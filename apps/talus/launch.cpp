#include "launch.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "talus/base/error.hpp"

namespace talus {
namespace {

/// Set for the ranks that launch() starts: "terminal" or "log".
const char* const launch_variable = "TALUS_LAUNCHED";

const char* launcher_rank() {
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK"}) {
    if (const char* rank = std::getenv(name)) return rank;
  }
  return nullptr;
}

}  // namespace

bool is_own_launch() { return std::getenv(launch_variable) != nullptr; }

bool is_launched() { return launcher_rank() != nullptr; }

bool is_first_process() {
  const char* rank = launcher_rank();
  return rank == nullptr || std::string(rank) == "0";
}

bool shows_on_terminal() {
  if (const char* told = std::getenv(launch_variable)) return std::string(told) == "terminal";
  return !is_launched() && isatty(STDOUT_FILENO) != 0;
}

void launch(int ranks, const std::vector<std::string>& arguments) {
  setenv(launch_variable, shows_on_terminal() ? "terminal" : "log", 1);
  // Open MPI would otherwise refuse root and more ranks than cores, and follow our one message with its own. It would
  // also pin every two-rank run on a workstation to the same two cores.
  for (const char* name : {"OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM",
                           "OMPI_MCA_rmaps_base_oversubscribe", "OMPI_MCA_orte_execute_quiet"}) {
    setenv(name, "1", 0);
  }
  setenv("OMPI_MCA_hwloc_base_binding_policy", "none", 0);
  setenv("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe", 0);
  std::vector<std::string> words{TALUS_MPIEXEC, "-n", std::to_string(ranks),
                                 std::filesystem::read_symlink("/proc/self/exe")};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  execvp(pointers[0], pointers.data());
  throw Error("cannot start " + words[0] + ". Start the ranks yourself: mpirun -n " + words[2] + " talus run CASE");
}

}  // namespace talus
