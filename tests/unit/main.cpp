#include <gtest/gtest.h>

#include "talus/analysis/run.hpp"

int main(int count, char** arguments) {
  testing::InitGoogleTest(&count, arguments);
  const talus::Environment environment;
  return RUN_ALL_TESTS();
}
