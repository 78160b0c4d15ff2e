#include "examples.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <vector>

#include "talus/base/entry.hpp"

namespace talus {
namespace {

namespace fs = std::filesystem;

/// Beside the command in a build folder, and under share/ once installed.
fs::path examples_folder() {
  const fs::path home = fs::read_symlink("/proc/self/exe").parent_path();
  for (const fs::path& folder : {home / TALUS_EXAMPLES, home / "examples"}) {
    if (fs::is_directory(folder)) return folder;
  }
  throw Error("the examples are not in " + (home / TALUS_EXAMPLES).lexically_normal().string() +
              ". Install Talus again.");
}

fs::path case_file(const std::string& name) { return examples_folder() / name / (name + ".toml"); }

std::vector<std::string> example_names() {
  std::vector<std::string> names;
  for (const auto& entry : fs::directory_iterator(examples_folder())) {
    if (fs::exists(case_file(entry.path().filename()))) names.push_back(entry.path().filename());
  }
  std::ranges::sort(names);
  return names;
}

/// The first line of an example's case that starts so; empty if none does.
std::string line_of(const std::string& name, const std::string& start) {
  std::ifstream file(case_file(name));
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with(start)) return line;
  }
  return "";
}

std::string title_of(const std::string& name) {
  const std::string key = "title = \"";
  const std::string line = line_of(name, key);
  return line.empty() ? "" : line.substr(key.size(), line.rfind('"') - key.size());
}

}  // namespace

std::string list_examples() {
  constexpr std::size_t column = 18;
  std::string list;
  for (const std::string& name : example_names()) {
    list += name + std::string(column - std::min(name.size(), column - 1), ' ') + title_of(name) + "\n";
  }
  return list + "\nCopy one here with: talus example NAME\n";
}

std::string copy_example(const std::string& name) {
  const std::vector<std::string> names = example_names();
  if (std::ranges::count(names, name) == 0) throw InputError({name}, "there is no such example", suggest(name, names));
  std::vector<fs::path> files;
  for (const auto& entry : fs::directory_iterator(examples_folder() / name)) {
    if (!entry.is_regular_file()) continue;
    const fs::path copy = entry.path().filename();
    if (fs::exists(fs::symlink_status(copy)))
      throw InputError({copy.string()}, "this file exists", "Use an empty folder");
    files.push_back(entry.path());
  }
  std::ranges::sort(files);
  std::string said;
  for (const fs::path& file : files) {
    fs::copy_file(file, file.filename());
    fs::permissions(file.filename(), fs::perms::owner_write, fs::perm_options::add);
    said += "Copied " + file.filename().string() + "\n";
  }
  const std::string command = line_of(name, "[study]").empty() ? "run " : "study ";
  return said + "Run it with: talus " + command + name + ".toml -n 2\n";
}

}  // namespace talus
