#include "analysis/outcome.hpp"

#include <iostream>

#include "base/petsc.hpp"

namespace talus {

ExitStatus outcome_of(const RunOptions& options, const std::function<void(const Ranks&, Progress&)>& work) {
  const Ranks ranks(PETSC_COMM_WORLD);
  Progress progress(ranks.is_root() && !options.quiet ? &std::cout : nullptr, options.terminal);
  try {
    work(ranks, progress);
    return ExitStatus::done;
  } catch (const SharedError& error) {
    progress.clear();
    if (error.status() == ExitStatus::stopped) {
      progress.say(error.what());
    } else if (ranks.is_root()) {
      std::cerr << "error: " << error.what() << std::endl;
    }
    // mpirun ends all ranks when one fails, which must not be before the message is out.
    MPI_Barrier(ranks.comm());
    return error.status();
  } catch (const std::exception& error) {
    progress.clear();
    const bool is_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    std::cerr << "error: " << (is_memory ? out_of_memory_message : error.what()) << std::endl;
    // The other ranks know nothing of this, and would wait for ever.
    if (ranks.size() > 1) MPI_Abort(ranks.comm(), static_cast<int>(ExitStatus::failure));
    return ExitStatus::failure;
  }
}

std::filesystem::path results_folder(const RunOptions& options) {
  return options.folder.empty() ? options.case_file.filename().replace_extension(".out") : options.folder;
}

}  // namespace talus
