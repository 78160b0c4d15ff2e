#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace talus {

/// Makes a folder ready for the files `names`, given relative to it. The folder keeps a list of what Talus wrote there:
/// nothing else is ever replaced. With `clear`, all on that list but the `spared` and a study's files is removed
/// first, so no stale result is left.
void claim_folder(const std::filesystem::path& folder, const std::vector<std::string>& names, bool clear,
                  const std::vector<std::string>& spared = {});
/// Throws the InputError that claiming would for a file that is not on that list, and changes nothing.
void check_claim(const std::filesystem::path& folder, const std::vector<std::string>& names);

/// A study and a single run of its case share a folder, and leave each other's results alone.
bool is_study_file(const std::string& name);
/// Removes some of the files on a folder's list.
void remove_claimed(const std::filesystem::path& folder, const std::function<bool(const std::string&)>& is_chosen);

/// Replaces a file at one stroke, so that no reader finds half of it.
void write_file(const std::filesystem::path& file, const std::string& content);
/// The same for a file that `write` streams.
void write_file(const std::filesystem::path& file, const std::function<void(std::ostream&)>& write);
/// Byte for byte; empty if it cannot be read.
std::string read_file(const std::filesystem::path& file);
/// Fails at a last line without an end, as a kill may leave one.
bool read_whole_line(std::istream& stream, std::string& line);

/// Waits until what was written to a file or a folder would outlast a crash of the machine. A missing one is passed
/// over.
void force_to_disk(const std::filesystem::path& path);

/// Throws the Error for a file that could not be written, with the reason that errno gives.
[[noreturn]] void fail_to_write(const std::filesystem::path& file);

}  // namespace talus
