#include <dlfcn.h>

#include "base/memory.hpp"
#include "base/petsc.hpp"
#include "talus/analysis/run.hpp"

namespace talus {
namespace {

/// The ranks fill the cores already, so a threaded BLAS would only fight them.
void use_one_blas_thread() {
  if (std::getenv("OPENBLAS_NUM_THREADS") != nullptr || std::getenv("OMP_NUM_THREADS") != nullptr) return;
  if (void* symbol = dlsym(RTLD_DEFAULT, "openblas_set_num_threads")) reinterpret_cast<void (*)(int)>(symbol)(1);
}

bool is_alone() {
  return std::getenv("PMIX_RANK") == nullptr && std::getenv("PMI_RANK") == nullptr &&
         std::getenv("SLURM_PROCID") == nullptr;
}

/// Open MPI spends a fifth of a second on looking for networks, which ranks on one node do not need.
void skip_networks_on_one_node() {
  const char* all = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char* here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  if (all != nullptr && here != nullptr ? std::string(all) != here : !is_alone()) return;
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "^ofi,openib,uct,usnic", 0);
}

}  // namespace

Environment::Environment(const std::vector<std::string>& petsc_options) : words_{"talus", "-no_signal_handler"} {
  words_.insert(words_.end(), petsc_options.begin(), petsc_options.end());
  for (std::string& word : words_) arguments_.push_back(word.data());
  int count = static_cast<int>(arguments_.size());
  arguments_.push_back(nullptr);
  char** arguments = arguments_.data();
  // Without mpirun, Open MPI then starts no daemon, which halves the time of a small run.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  // HDF5 uses no shared file pointers, whose set-up leaves lock files and warnings.
  setenv("OMPI_MCA_sharedfp", "^sm,lockedfile", 0);
  // Open MPI's own I/O leaks over a kilobyte for each file that it opens. This prefers ROMIO, where that is built.
  setenv("OMPI_MCA_io_ompio_priority", "1", 0);
  skip_networks_on_one_node();
  use_one_blas_thread();
  keep_freed_vectors();
  // Such runs would all have one scratch folder, which the one that ends removes under the one that starts.
  const char* const makes_folders = "OMPI_MCA_orte_create_session_dirs";
  const bool goes_without = is_alone() && std::getenv(makes_folders) == nullptr;
  if (goes_without) setenv(makes_folders, "0", 0);
  check(PetscInitialize(&count, &arguments, nullptr, nullptr));
  if (goes_without) unsetenv(makes_folders);
  check(PetscPushErrorHandler(keep_error_message, nullptr));
}

Environment::~Environment() { PetscFinalize(); }

}  // namespace talus
