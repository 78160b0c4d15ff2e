#pragma once

#include "model/case.hpp"

namespace talus {

/// The version of the case file's format.
inline constexpr int case_format = 1;

/// Reads a case file and all the files that it names. `overrides` are "KEY=VALUE". Throws InputError.
Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});

/// The same for a case's text; `file` names it in messages, and anchors its paths.
Case parse_case(const std::string& text, const std::filesystem::path& file,
                const std::vector<std::string>& overrides = {});

/// Every key that a case file may have.
std::vector<KeyInfo> describe_case();

/// The two steps before any section is read.
std::string read_case_text(const std::filesystem::path& file);
Entry parse_entries(const std::string& text, const std::filesystem::path& file,
                    const std::vector<std::string>& overrides);
/// The step after them. It leaves the case's `text` and `overrides` empty.
Case case_of_entries(const Entry& root, const std::filesystem::path& file);

}  // namespace talus
