#include "base/petsc.hpp"

#include <string>

#include "talus/base/error.hpp"

namespace talus {
namespace {

std::exception_ptr& postponed() {
  static std::exception_ptr exception;
  return exception;
}

std::string& kept_message() {
  static std::string message;
  return message;
}

}  // namespace

void check(PetscErrorCode code) {
  if (code == 0) return;
  if (postponed()) std::rethrow_exception(std::exchange(postponed(), nullptr));
  throw Error("PETSc failed in " + kept_message());
}

PetscErrorCode keep_error_message(MPI_Comm /*comm*/, int /*line*/, const char* function, const char* /*file*/,
                                  PetscErrorCode code, PetscErrorType type, const char* message, void* /*context*/) {
  if (type == PETSC_ERROR_INITIAL) kept_message() = std::string(function) + ": " + (message != nullptr ? message : "");
  return code;
}

PetscErrorCode postpone_exception() {
  postponed() = std::current_exception();
  return PETSC_ERR_USER;
}

}  // namespace talus
