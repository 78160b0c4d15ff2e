#pragma once

#include <filesystem>

#include "study/plan.hpp"

// The case, as it is for each sample.

namespace talus {

struct Case;

/// The case file as it was read, with the command line's overrides.
struct CaseSource {
  std::filesystem::path file;
  std::string text;
  std::vector<std::string> overrides;
  Entry root;
};

/// Sets a key as `--set` does. Messages about the value name the line that it has, and the key.
void set_study_key(Entry& root, const Place& key, Entry value);

/// All throw InputError. A random field's key holds its median.
Entry entries_of(const CaseSource& source, const Plan& plan, const Sample& sample);
/// From those entries.
Case case_of(const CaseSource& source, const Plan& plan, const Sample& sample, const Entry& entries);

/// What a sample changes, as "KEY=VALUE", for the report.
std::vector<std::string> settings_of(const Plan& plan, const Sample& sample);

/// A text that is the same for cases with the same cut cover.
std::string geometry_of(const Entry& entries, const Case& model);

}  // namespace talus
