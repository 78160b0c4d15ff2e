#include "study/groups.hpp"

#include <algorithm>
#include <thread>

namespace talus {
namespace {

/// Added to the count, it puts every later ticket beyond the tasks.
constexpr long long called_off_mark = 1LL << 36;
constexpr double seconds_between_looks = 0.1;

MPI_Comm part_of(const Ranks& world, int index) {
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(world.comm(), index, world.rank(), &part);
  return part;
}

MPI_Win counter_window(const Ranks& world) {
  MPI_Comm lenient = MPI_COMM_NULL;
  MPI_Comm_dup(world.comm(), &lenient);
  MPI_Comm_set_errhandler(lenient, MPI_ERRORS_RETURN);
  MPI_Win window = MPI_WIN_NULL;
  long long* count = nullptr;
  const int result = MPI_Win_allocate(sizeof(long long), sizeof(long long), MPI_INFO_NULL, lenient,
                                      static_cast<void*>(&count), &window);
  MPI_Comm_free(&lenient);
  if (world.any(result != MPI_SUCCESS)) return MPI_WIN_NULL;
  MPI_Win_lock(MPI_LOCK_EXCLUSIVE, world.rank(), 0, window);
  *count = 0;
  MPI_Win_unlock(world.rank(), window);
  MPI_Barrier(world.comm());
  return window;
}

}  // namespace

Groups::Groups(const Ranks& world, int count)
    : world_(world),
      count_(count),
      index_(static_cast<int>(static_cast<long long>(world.rank()) * count / world.size())),
      own_(part_of(world, index_)) {
  if (count > 1) window_ = counter_window(world);
}

void Groups::release() {
  if (window_ != MPI_WIN_NULL) MPI_Win_free(&window_);
  MPI_Comm own = own_.comm();
  MPI_Comm_free(&own);
}

void Groups::form(const Ranks& world, int ranks_each, const std::function<void(Groups&)>& work) {
  Groups groups(world, std::max(world.size() / ranks_each, 1));
  // Releasing is collective, so it must not be tried for an exception that the other ranks know nothing of.
  try {
    work(groups);
  } catch (const SharedError&) {
    groups.release();
    throw;
  }
  groups.release();
}

long long Groups::add_to_count(long long amount) {
  long long before = 0;
  MPI_Win_lock(MPI_LOCK_SHARED, 0, 0, window_);
  MPI_Fetch_and_op(&amount, &before, MPI_LONG_LONG, 0, 0, MPI_SUM, window_);
  MPI_Win_unlock(0, window_);
  return before;
}

long long Groups::draw(long long turn) {
  long long task = 0;
  if (own_.is_root()) task = window_ != MPI_WIN_NULL ? add_to_count(1) - first_ticket_ : index_ + turn * count_;
  return std::llround(own_.max(static_cast<double>(is_called_off_ ? called_off_mark : task)));
}

void Groups::share_out(int tasks, const std::function<void(int)>& work, const std::function<void()>& idle) {
  for (long long turn = 0, task = draw(turn); task < tasks; task = draw(++turn)) work(static_cast<int>(task));
  // Each group has drawn one ticket too many.
  first_ticket_ += tasks + count_;
  MPI_Request all_through = MPI_REQUEST_NULL;
  MPI_Ibarrier(world_.comm(), &all_through);
  for (int is_through = 0; MPI_Test(&all_through, &is_through, MPI_STATUS_IGNORE) == MPI_SUCCESS && is_through == 0;) {
    idle();
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
}

void Groups::call_off() {
  if (!is_called_off_ && window_ != MPI_WIN_NULL) add_to_count(called_off_mark);
  is_called_off_ = true;
}

bool Groups::is_called_off() {
  if (is_called_off_ || window_ == MPI_WIN_NULL || !own_.is_root()) return is_called_off_;
  // On networks that cannot do it themselves, the first rank serves the window only from within calls like this.
  int has_message = 0;
  if (world_.is_root()) MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, world_.comm(), &has_message, MPI_STATUS_IGNORE);
  if (MPI_Wtime() - last_look_ < seconds_between_looks) return false;
  last_look_ = MPI_Wtime();
  is_called_off_ = add_to_count(0) >= called_off_mark;
  return is_called_off_;
}

}  // namespace talus
