#include "base/archive.hpp"
#include <deque>

#include <gmock/gmock.h>

#include "talus/base/error.hpp"

namespace talus {
namespace {

struct Stored {
  int count = 0;
  std::vector<double> numbers;
  std::optional<Vec3> point;
  std::map<std::string, std::string> words;
  std::deque<std::array<double, 2>> pairs;

  void serialize(Archive& archive) {
    archive("count", count);
    archive("numbers", numbers);
    archive("point", point);
    archive("words", words);
    archive("pairs", pairs);
  }
};

std::string text_of(Stored sample) {
  Memento memento;
  Archive::into(memento)("sample", sample);
  return to_text(memento);
}

TEST(Archive, ReadsBackEveryBit) {
  const Stored saved{
      -7, {0.1 + 0.2, -HUGE_VAL, 5e-324, std::nan("")}, Vec3{1, 2, 3}, {{"a b", "c\n\"d\" "}}, {{1, 2}, {3, 4}}};
  Stored loaded;
  Archive::from(from_text(text_of(saved)))("sample", loaded);
  EXPECT_EQ(loaded.count, -7);
  EXPECT_THAT(loaded.numbers, testing::ElementsAre(0.1 + 0.2, -HUGE_VAL, 5e-324, testing::IsNan()));
  EXPECT_EQ(loaded.point, saved.point);
  EXPECT_EQ(loaded.words, saved.words);
  EXPECT_EQ(loaded.pairs, saved.pairs);
}

TEST(Archive, WhatIsAbsentStaysAsItIs) {
  const Memento memento = from_text(text_of({}));
  Stored loaded;
  double later = 5;
  Archive::from(memento)("sample", loaded);
  Archive::from(memento)("later", later);
  EXPECT_FALSE(loaded.point);
  EXPECT_EQ(later, 5);
}

TEST(Archive, RefusesHalfAText) {
  const std::string text = text_of({});
  EXPECT_THROW(from_text(text.substr(0, text.size() / 2)), Error);
}

}  // namespace
}  // namespace talus
