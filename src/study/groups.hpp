#pragma once

#include "base/ranks.hpp"

namespace talus {

/// The ranks in groups, which draw tasks as they come free. The count of tasks drawn lies in a window on the first rank
/// and is read and raised one-sidedly, so no rank has to stand by as a dealer. Where MPI offers no window, the groups
/// take the tasks in turn.
class Groups {
 public:
  /// Does `work` with as many groups of at least `ranks_each` as there is room for, or one of all. Collective.
  static void form(const Ranks& world, int ranks_each, const std::function<void(Groups&)>& work);

  const Ranks& own() const { return own_; }
  int index() const { return index_; }
  int count() const { return count_; }

  /// Calls `work` with each task, from 0, that this group draws, and then `idle` now and then until all are through.
  /// Collective.
  void share_out(int tasks, const std::function<void(int)>& work, const std::function<void()>& idle);

  /// No more tasks are drawn from now on. Any rank may call it.
  void call_off();
  /// It may take a tenth of a second to learn of another rank's call.
  bool is_called_off();

 private:
  Groups(const Ranks& world, int count);
  void release();
  long long add_to_count(long long amount);
  /// Collective within the group.
  long long draw(long long turn);

  const Ranks& world_;
  int count_;
  int index_;
  Ranks own_;
  MPI_Win window_ = MPI_WIN_NULL;
  /// The count at which the present tasks began.
  long long first_ticket_ = 0;
  bool is_called_off_ = false;
  double last_look_ = 0;
};

}  // namespace talus
