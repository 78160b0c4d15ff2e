#include "base/petsc.hpp"

#include <string>

#include "talus/base/error.hpp"

namespace talus {
namespace {

std::exception_ptr& postponed() {
  static std::exception_ptr exception;
  return exception;
}

}  // namespace

void check(PetscErrorCode code) {
  if (code == 0) return;
  if (postponed()) std::rethrow_exception(std::exchange(postponed(), nullptr));
  const char* kind = nullptr;
  char* detail = nullptr;
  PetscErrorMessage(code, &kind, &detail);
  throw Error(std::string("PETSc failed: ") + (kind != nullptr ? kind : "unknown error") + ". " +
              (detail != nullptr ? detail : ""));
}

PetscErrorCode postpone_exception() {
  postponed() = std::current_exception();
  return PETSC_ERR_USER;
}

}  // namespace talus
