#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "talus/base/error.hpp"

namespace talus::samples {

/// A fixture with a temporary folder for sample files.
class WithFiles : public testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = (std::filesystem::temp_directory_path() / "talus-XXXXXX").string();
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    folder_ = pattern;
  }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  std::filesystem::path path(const std::string& name) const { return folder_ / name; }

  std::filesystem::path write(const std::string& name, const std::string& content) const {
    std::ofstream(path(name), std::ios::binary) << content;
    return path(name);
  }

 private:
  std::filesystem::path folder_;
};

/// Expects an InputError whose message holds all the words.
template <class Read>
void expect_refusal(Read read, const std::vector<std::string>& words) {
  try {
    read();
    ADD_FAILURE() << "accepted, where the message should hold " << testing::PrintToString(words);
  } catch (const InputError& error) {
    for (const std::string& word : words) EXPECT_THAT(error.what(), testing::HasSubstr(word));
  }
}

/// Checks a RapidCheck property on the same cases in every run.
template <class Property>
void expect_property(Property property) {
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = 100;
  rc::detail::TestListenerAdapter silent;
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters, silent);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << message.str();
}

/// From `low` to `high`, both included, whatever the size of the case.
inline int any_between(int low, int high) { return *rc::gen::resize(100, rc::gen::inRange(low, high + 1)); }

/// Cuts the sample short or changes a few of its bytes: the reader gives a result or an InputError, and nothing else.
template <class Read>
void expect_to_survive_damage(const std::string& sample, Read read) {
  expect_property([&] {
    std::string damaged = sample;
    const int last = static_cast<int>(sample.size()) - 1;
    for (int i = any_between(1, 3); i > 0; --i)
      damaged[any_between(0, last)] = *rc::gen::elementOf(std::string("019-.,e\"*$ \n\xFF"));
    if (any_between(0, 3) == 0) damaged.resize(any_between(0, last));
    try {
      read(damaged);
    } catch (const InputError& error) {
      RC_ASSERT(std::string(error.what()).find("talus-") != std::string::npos);
    }
  });
}

/// The text with every `from` replaced.
inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

/// Appends values in this machine's binary form.
template <class Value>
void append(std::string& bytes, std::initializer_list<Value> values) {
  for (const Value& value : values) bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

}  // namespace talus::samples
