#include "output/result_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>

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

/// Those of write_file() that a kill has left.
void remove_drafts(const fs::path& file) {
  const std::string start = fmt::format(".{}.", file.filename().string());
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(file.parent_path(), ignored)) {
    const std::string name = entry.path().filename();
    const std::size_t after_number = name.find_first_not_of("0123456789", start.size());
    if (name.starts_with(start) && after_number != std::string::npos && name.substr(after_number) == ".part")
      fs::remove(entry.path(), ignored);
  }
}

}  // namespace

void check_claim(const fs::path& folder, const std::vector<std::string>& names) {
  const std::set<std::string> ours = read_list(folder);
  std::error_code ignored;
  for (const std::string& name : names) {
    if (!ours.contains(name) && fs::exists(fs::symlink_status(folder / name, ignored))) {
      throw InputError({(folder / name).string()}, "Talus did not write this file, and would replace it",
                       "Move it, or choose another folder with -o");
    }
  }
}

void claim_folder(const fs::path& folder, const std::vector<std::string>& names, bool clear,
                  const std::vector<std::string>& spared) {
  check_claim(folder, names);
  make_folder(folder);
  std::set<std::string> ours;
  for (const std::string& name : read_list(folder)) {
    std::error_code ignored;
    if (clear) remove_drafts(folder / name);
    if (clear && std::ranges::count(spared, name) == 0 && !is_study_file(name)) {
      fs::remove(folder / name, ignored);
    } else {
      ours.insert(name);
    }
  }
  for (const std::string& name : names) {
    make_folder((folder / name).parent_path());
    ours.insert(name);
  }
  write_file(folder / list_name, fmt::format("{}\n", fmt::join(ours, "\n")));
}

bool is_study_file(const std::string& name) { return name.starts_with("study"); }

void remove_claimed(const fs::path& folder, const std::function<bool(const std::string&)>& is_chosen) {
  for (const std::string& name : read_list(folder)) {
    if (!is_chosen(name)) continue;
    std::error_code ignored;
    remove_drafts(folder / name);
    fs::remove(folder / name, ignored);
  }
}

void fail_to_write(const fs::path& file) {
  throw Error(fmt::format("{}: cannot write: {}. Make room on the disk, or choose another folder with -o.",
                          file.string(), std::generic_category().message(errno != 0 ? errno : EIO)));
}

void write_file(const fs::path& file, const std::string& content) {
  write_file(file, [&content](std::ostream& stream) { stream << content; });
}

void write_file(const fs::path& file, const std::function<void(std::ostream&)>& write) {
  const fs::path draft = file.parent_path() / fmt::format(".{}.{}.part", file.filename().string(), getpid());
  std::ofstream stream(draft, std::ios::binary);
  write(stream);
  stream.close();
  if (stream && std::rename(draft.c_str(), file.c_str()) == 0) return;
  const int reason = errno;
  std::remove(draft.c_str());
  errno = reason;
  fail_to_write(file);
}

std::string read_file(const fs::path& file) {
  std::ostringstream content;
  content << std::ifstream(file, std::ios::binary).rdbuf();
  return std::move(content).str();
}

bool read_whole_line(std::istream& stream, std::string& line) { return std::getline(stream, line) && !stream.eof(); }

void force_to_disk(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return;
  // Some file systems do not offer it for folders.
  const int reason = fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;
  close(descriptor);
  errno = reason;
  if (reason != 0) fail_to_write(path);
}

}  // namespace talus
