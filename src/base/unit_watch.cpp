#include "base/unit_watch.hpp"

#include <utility>

namespace talus {
namespace {

thread_local UnitWatch* innermost = nullptr;

}  // namespace

UnitWatch::UnitWatch(Place place) : place_(std::move(place)), outer_(std::exchange(innermost, this)) {}

UnitWatch::~UnitWatch() { innermost = outer_; }

void UnitWatch::note(const Entry& entry, const Unit& unit, bool is_whole_number) {
  if (innermost == nullptr || innermost->unit_ || entry.place.text() != innermost->place_.text()) return;
  innermost->unit_ = unit;
  innermost->is_whole_number_ = is_whole_number;
}

}  // namespace talus
