#include "base/ranks.hpp"

#include <sched.h>

#include <numeric>

#include "base/node_ranks.hpp"
#include "base/petsc.hpp"
#include "talus/base/error.hpp"

namespace talus {

Ranks::Ranks(MPI_Comm comm) : comm_(comm) {
  MPI_Comm_rank(comm_, &rank_);
  MPI_Comm_size(comm_, &size_);
}

int Ranks::cores() const {
  const NodeRanks node(*this);
  cpu_set_t allowed{};
  sched_getaffinity(0, sizeof(allowed), &allowed);
  MPI_Allreduce(MPI_IN_PLACE, &allowed, sizeof(allowed), MPI_BYTE, MPI_BOR, node.comm());
  return static_cast<int>(sum(node.is_root() ? CPU_COUNT(&allowed) : 0));
}

double Ranks::reduced(double value, MPI_Op operation) const {
  reduce({&value, 1}, operation);
  return value;
}

void Ranks::reduce(std::span<double> values, MPI_Op operation) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, operation, comm_);
}

long long Ranks::sum_before(long long value) const {
  long long through = 0;
  MPI_Scan(&value, &through, 1, MPI_LONG_LONG, MPI_SUM, comm_);
  return through - value;
}

int Ranks::rank_of_max(double value) const {
  struct {
    double value;
    int rank;
  } best{value, rank_};
  MPI_Allreduce(MPI_IN_PLACE, &best, 1, MPI_DOUBLE_INT, MPI_MAXLOC, comm_);
  return best.rank;
}

void Ranks::together(const std::function<void()>& work) const {
  std::string message;
  ExitStatus status = ExitStatus::done;
  try {
    work();
  } catch (const Error& error) {
    message = error.what();
    status = error.status();
  } catch (const std::bad_alloc&) {
    message = out_of_memory_message;
    status = ExitStatus::failure;
  } catch (const std::exception& error) {
    message = error.what();
    status = ExitStatus::failure;
  }
  const int first = static_cast<int>(min(status == ExitStatus::done ? size_ : rank_));
  if (first == size_) return;
  std::vector<ExitStatus> statuses{status};
  broadcast(statuses, first);
  throw SharedError(broadcast_text(message, first), statuses[0]);
}

void Ranks::on_root(const std::function<void()>& work) const {
  together([&] {
    if (is_root()) work();
  });
}

std::string Ranks::broadcast_text(std::string bytes, int root) const {
  int length = static_cast<int>(bytes.size());
  MPI_Bcast(&length, 1, MPI_INT, root, comm_);
  bytes.resize(length);
  MPI_Bcast(bytes.data(), length, MPI_BYTE, root, comm_);
  return bytes;
}

std::string Ranks::gather_bytes(const std::string& bytes) const {
  const int length = static_cast<int>(bytes.size());
  std::vector<int> lengths(is_root() ? size_ : 0);
  MPI_Gather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, 0, comm_);
  std::vector<int> starts(lengths.size() + 1, 0);
  std::partial_sum(lengths.begin(), lengths.end(), starts.begin() + 1);
  std::string all(starts.back(), '\0');
  MPI_Gatherv(bytes.data(), length, MPI_BYTE, all.data(), lengths.data(), starts.data(), MPI_BYTE, 0, comm_);
  return all;
}

std::map<int, std::string> Ranks::exchange_bytes(const std::map<int, std::string>& outgoing) const {
  std::vector<PetscMPIInt> targets;
  std::vector<PetscMPIInt> lengths;
  for (const auto& [target, message] : outgoing) {
    targets.push_back(target);
    lengths.push_back(static_cast<int>(message.size()));
  }
  PetscMPIInt count = 0;
  PetscMPIInt* sources = nullptr;
  PetscMPIInt* sizes = nullptr;
  check(PetscCommBuildTwoSided(comm_, 1, MPI_INT, static_cast<int>(targets.size()), targets.data(), lengths.data(),
                               &count, &sources, &sizes));
  constexpr int tag = 7141;
  std::map<int, std::string> incoming;
  std::vector<MPI_Request> requests;
  for (int i = 0; i < count; ++i) {
    std::string& message = incoming[sources[i]];
    message.resize(sizes[i]);
    MPI_Irecv(message.data(), sizes[i], MPI_BYTE, sources[i], tag, comm_, &requests.emplace_back());
  }
  for (const auto& [target, message] : outgoing) {
    MPI_Isend(message.data(), static_cast<int>(message.size()), MPI_BYTE, target, tag, comm_, &requests.emplace_back());
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  check(PetscFree(sources));
  check(PetscFree(sizes));
  return incoming;
}

}  // namespace talus
