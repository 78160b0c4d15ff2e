#include "study/groups.hpp"

#include <gmock/gmock.h>

#include <thread>

namespace talus {
namespace {

TEST(GroupsOnRanks, EachTaskIsDoneOnceByAWholeGroup) {
  const Ranks world(MPI_COMM_WORLD);
  for (const int ranks_each : {1, 2, 5}) {
    Groups::form(world, ranks_each, [&](Groups& groups) {
      for (const int tasks : {7, 0, 1, 30}) {
        std::vector<double> done(tasks);
        const auto work = [&](int task) {
          done[task] += groups.own().sum(task) == task * groups.own().size() ? 1.0 / groups.own().size() : 9;
        };
        groups.share_out(tasks, work, [] {});
        world.sum(done);
        EXPECT_THAT(done, testing::Each(testing::DoubleEq(1)));
      }
    });
  }
}

TEST(GroupsOnRanks, ABusyGroupLeavesTheRestToOthersAndACallOffReachesAll) {
  const Ranks world(MPI_COMM_WORLD);
  if (world.size() == 1) GTEST_SKIP();
  Groups::form(world, 1, [&](Groups& groups) {
    int own_tasks = 0;
    // Whoever draws the first task is busy with it until the one with the last calls off.
    const auto work = [&](int task) {
      ++own_tasks;
      if (task == 19) groups.call_off();
      while (task == 0 && !groups.is_called_off()) std::this_thread::sleep_for(std::chrono::milliseconds(5));
      if (task == 0) EXPECT_EQ(own_tasks, 1);
    };
    groups.share_out(20, work, [] {});
    EXPECT_EQ(world.sum(own_tasks), 20);
    groups.share_out(
        5, [](int) { ADD_FAILURE(); }, [] {});
  });
}

}  // namespace
}  // namespace talus
