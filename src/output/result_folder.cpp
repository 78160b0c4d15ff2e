#include "output/result_folder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <set>

#include "talus/base/error.hpp"

namespace talus {
namespace {

namespace fs = std::filesystem;

const char* const list_name = ".talus-files";

/// Leaves out names that would lead out of the folder.
std::set<std::string> read_list(const fs::path& folder) {
  std::set<std::string> names;
  std::ifstream list(folder / list_name);
  for (std::string name; std::getline(list, name);) {
    const fs::path path(name);
    if (!name.empty() && path.is_relative() && std::count(path.begin(), path.end(), "..") == 0) names.insert(name);
  }
  return names;
}

void make_folder(const fs::path& folder) {
  std::error_code problem;
  fs::create_directories(folder, problem);
  if (!problem && access(folder.c_str(), W_OK | X_OK) != 0) problem.assign(errno, std::generic_category());
  if (problem)
    throw InputError({folder.string()}, "results cannot be written here: " + problem.message(),
                     "Choose another folder with -o");
}

}  // namespace

void claim_folder(const fs::path& folder, const std::vector<std::string>& names, bool clear) {
  std::set<std::string> ours = read_list(folder);
  std::error_code ignored;
  for (const std::string& name : names) {
    if (!ours.contains(name) && fs::exists(fs::symlink_status(folder / name, ignored))) {
      throw InputError({(folder / name).string()}, "Talus did not write this file, and would replace it",
                       "Move it, or choose another folder with -o");
    }
  }
  make_folder(folder);
  if (clear) {
    for (const std::string& name : ours) fs::remove(folder / name, ignored);
    ours.clear();
  }
  for (const std::string& name : names) {
    make_folder((folder / name).parent_path());
    ours.insert(name);
  }
  write_file(folder / list_name, fmt::format("{}\n", fmt::join(ours, "\n")));
}

void fail_to_write(const fs::path& file) {
  throw Error(fmt::format("{}: cannot write: {}. Make room on the disk, or choose another folder with -o.",
                          file.string(), std::generic_category().message(errno != 0 ? errno : EIO)));
}

void write_file(const fs::path& file, const std::string& content) {
  const fs::path draft = file.parent_path() / fmt::format(".{}.{}.part", file.filename().string(), getpid());
  std::ofstream stream(draft, std::ios::binary);
  stream << content;
  stream.close();
  if (stream && std::rename(draft.c_str(), file.c_str()) == 0) return;
  const int reason = errno;
  std::remove(draft.c_str());
  errno = reason;
  fail_to_write(file);
}

}  // namespace talus
