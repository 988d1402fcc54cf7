#include "mpi/failure.hpp"

#include <cstring>
#include <new>
#include <stdexcept>

namespace tessera::mpi {
namespace {

Failure failure_with(GrB_Info code, const char* text) {
  Failure failure;
  failure.code = code;
  std::snprintf(failure.text, sizeof failure.text, "%s", text);
  return failure;
}

}  // namespace

void fail(GrB_Info code, const char* format, ...) {
  char text[failure_text_size];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  throw failure_with(code, text);
}

// The text starts with the name of a function that the program did not call.
void fail_as_core(GrB_Info code) {
  const char* text = tessera_last_error();
  const char* cause = std::strstr(text, ": ");
  throw failure_with(code, cause != nullptr ? cause + 2 : text);
}

Failure current_failure() noexcept {
  try {
    throw;
  } catch (const Failure& failure) {
    return failure;
  } catch (const std::bad_alloc&) {
    return failure_with(GrB_OUT_OF_MEMORY, "out of memory");
  } catch (const std::length_error&) {
    return failure_with(GrB_OUT_OF_MEMORY, "out of memory");
  } catch (...) {
    return failure_with(GrB_PANIC, "an unexpected exception was thrown");
  }
}

}  // namespace tessera::mpi
