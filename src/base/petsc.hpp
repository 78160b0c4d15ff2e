#pragma once

#include <petscsys.h>

#include <exception>
#include <utility>

namespace talus {

/// Throws if a PETSc call failed: the exception that a callback met on the way, or else an Error.
void check(PetscErrorCode code);

/// A PETSc error handler that prints nothing, and keeps the message for check().
PetscErrorCode keep_error_message(MPI_Comm comm, int line, const char* function, const char* file, PetscErrorCode code,
                                  PetscErrorType type, const char* message, void* context);

/// Keeps the exception in flight for check(), and returns the code that unwinds PETSc's C frames.
PetscErrorCode postpone_exception();

/// Does the `work` of a callback, out of which no exception may pass.
template <class Work>
PetscErrorCode guarded(Work&& work) {
  try {
    work();
    return 0;
  } catch (...) {
    return postpone_exception();
  }
}

/// Owns a PETSc object.
template <class Object>
class Owned {
 public:
  Owned() = default;
  Owned(Owned&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  Owned& operator=(Owned&& other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Owned() { release(); }

  operator Object() const { return object_; }

  /// Where a PETSc call puts the object that it makes. Drops the present one.
  Object* fresh() {
    release();
    return &object_;
  }

 private:
  void release() { PetscObjectDestroy(reinterpret_cast<PetscObject*>(&object_)); }

  Object object_ = nullptr;
};

}  // namespace talus
