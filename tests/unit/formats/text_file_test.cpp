#include "formats/text_file.hpp"

#include "samples.hpp"

namespace talus::samples {
namespace {

using namespace std::string_literals;

class TextFile : public WithFiles {
 protected:
  std::string read(const std::string& bytes) const { return read_text(write("case.toml", bytes)); }
};

TEST_F(TextFile, DropsMarksAndUnifiesLineEnds) {
  EXPECT_EQ(read("\xEF\xBB\xBFx\r\ny\rz\r\r\n\x1A"), "x\ny\nz\n");
  EXPECT_EQ(read(""), "");
}

TEST_F(TextFile, ReadsWideEncodingsWithAndWithoutAMark) {
  EXPECT_EQ(read("\xFF\xFEx\0\xF6\0\n\0"s), "xö\n");
  EXPECT_EQ(read("\xFE\xFF\0x\0\xF6\0\n"s), "xö\n");
  EXPECT_EQ(read("x\0\xF6\0\n\0"s), "xö\n");
  EXPECT_EQ(read("\xFF\xFE\0\0x\0\0\0"s), "x");
}

TEST_F(TextFile, ReadsShortTextInCodePages) {
  EXPECT_EQ(read("unit_weight = \"19 kN/m\xB3\"\n"), "unit_weight = \"19 kN/m³\"\n");
  EXPECT_EQ(read("name = \"\xF0\xA4\xCD\xC1\"\n"), "name = \"黏土\"\n");
}

TEST_F(TextFile, NamesWhatIsNoText) {
  expect_refusal([&] { read("PK\x03\x04..."); }, {"case.toml", "workbook"});
  expect_refusal([&] { read("\x1F\x8B\x08"); }, {"gunzip"});
  expect_refusal([&] { read("ab\0\0\0\0cd"s); }, {"not a text file"});
  expect_refusal([&] { read_text(path("gone.csv")); }, {"gone.csv", "no such file"});
  expect_refusal([&] { read_text(path("")); }, {"folder"});
}

TEST_F(TextFile, RefusesAHugeFileBeforeReadingIt) {
  std::filesystem::resize_file(write("huge.csv", ""), std::uintmax_t{2} << 30);
  expect_refusal([&] { read_text(path("huge.csv")); }, {"limit", "1024 MiB"});
}

}  // namespace
}  // namespace talus::samples
