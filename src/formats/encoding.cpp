#include "formats/encoding.hpp"

#include <iconv.h>
#include <uchardet.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "formats/text.hpp"
#include "talus/base/error.hpp"

namespace talus::formats {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t sample_bytes = 1 << 16;
constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string_view bytes, const std::string& encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::array<char, 4096> buffer{};
  char* input = const_cast<char*>(bytes.data());
  for (std::size_t left = bytes.size(); left > 0;) {
    char* output = buffer.data();
    std::size_t room = buffer.size();
    if (iconv(opened, &input, &left, &output, &room) == static_cast<std::size_t>(-1) && errno != E2BIG) return {};
    text.append(buffer.data(), output);
  }
  return text;
}

/// UTF-16 or UTF-32, by the byte-order mark or by the zero bytes beside digits and line ends; otherwise empty.
std::string wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::string_view sample = bytes.substr(0, sample_bytes);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < sample.size(); ++i) zeros[i % 2] += sample[i] == '\0' ? 1 : 0;
  if (zeros[1] > sample.size() / 8 + 4 * zeros[0]) return "UTF-16LE";
  if (zeros[0] > sample.size() / 8 + 4 * zeros[1]) return "UTF-16BE";
  return {};
}

/// The first lines that are not plain ASCII: only they tell code pages apart.
std::string telling_lines(std::string_view bytes) {
  std::string sample;
  while (!bytes.empty() && sample.size() < sample_bytes) {
    const std::string_view line = take_line(bytes);
    if (!std::all_of(line.begin(), line.end(), is_ascii)) sample.append(line).push_back('\n');
  }
  return sample;
}

std::string statistical_guess(std::string_view sample) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), sample.data(), std::min(sample.size(), sample_bytes));
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

/// Statistics fail on a few characters. Among those, accents and signs stand alone, and Chinese comes in pairs.
std::string short_text_guess(const std::string& sample) {
  constexpr std::size_t enough_for_statistics = 64;
  std::size_t total = 0;
  std::size_t longest = 0;
  std::size_t run = 0;
  bool paired = true;
  for (const char c : sample) {
    if (is_ascii(c)) paired = paired && run % 2 == 0;
    run = is_ascii(c) ? 0 : run + 1;
    total += is_ascii(c) ? 0 : 1;
    longest = std::max(longest, run);
  }
  if (total >= enough_for_statistics) return {};
  if (paired && to_utf8(sample, "GB2312")) return "GB18030";
  return longest <= 2 ? "WINDOWS-1252" : "";
}

/// The likeliest first.
std::vector<std::string> code_pages(const std::string& sample) {
  std::vector<std::string> pages{short_text_guess(sample), statistical_guess(sample)};
  std::erase(pages, "");
  pages.insert(pages.end(), {"WINDOWS-1252", "GB18030", "WINDOWS-1250", "WINDOWS-1251", "CP932", "BIG5", "CP949",
                             "WINDOWS-1253", "WINDOWS-1254", "MACINTOSH", "IBM850", "IBM437"});
  return pages;
}

bool holds_words(std::string_view text, const std::vector<std::string>& words) {
  const std::string haystack = folded(text);
  return std::all_of(words.begin(), words.end(), [&](const std::string& word) {
    return std::all_of(word.begin(), word.end(), is_ascii) || contains(haystack, folded(word));
  });
}

std::optional<std::string> from_code_page(std::string_view bytes, const std::vector<std::string>& expected) {
  const std::string sample = telling_lines(bytes);
  std::vector<std::string> pages = code_pages(sample);
  std::stable_partition(pages.begin(), pages.end(), [&](const std::string& page) {
    const std::optional<std::string> text = to_utf8(sample, page);
    return text && holds_words(*text, expected);
  });
  for (const std::string& page : pages) {
    if (std::optional<std::string> text = to_utf8(bytes, page)) return text;
  }
  return std::nullopt;
}

void refuse_containers(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError({file}, "this is a workbook or an archive, not text", "Save the sheet as CSV, or unpack the file");
  }
  if (bytes.starts_with("\x1F\x8B")) throw InputError({file}, "the file is compressed", "Unpack it with gunzip");
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    // "\r\r\n" is what Windows makes of a "\r\n" written in text mode.
    const bool before_newline = text[i] == '\r' && (text[i + 1] == '\n' || text.compare(i + 1, 2, "\r\n") == 0);
    if (!before_newline) text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& file, const std::vector<std::string>& expected) {
  refuse_containers(bytes, file);
  std::optional<std::string> text;
  if (const std::string wide = wide_encoding(bytes); !wide.empty()) {
    text = to_utf8(bytes, wide);
  } else if (std::all_of(bytes.begin(), bytes.end(), is_ascii)) {
    text = std::move(bytes);
  } else {
    if (bytes.starts_with(utf8_mark)) bytes.erase(0, utf8_mark.size());
    text = to_utf8(bytes, "UTF-8");
    if (!text) text = from_code_page(bytes, expected);
  }
  // DOS ends a file with Ctrl-Z, and loggers pad theirs with zeros.
  if (text) text->erase(text->find_last_not_of("\x1A\0"sv) + 1);
  if (!text || contains(*text, "\0"sv)) {
    throw InputError({file}, "this is not a text file, or it is damaged", "Save it again as text in UTF-8");
  }
  if (text->starts_with(utf8_mark)) text->erase(0, utf8_mark.size());
  unify_line_ends(*text);
  return std::move(*text);
}

}  // namespace talus::formats
