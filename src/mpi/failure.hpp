#pragma once

#include <cinttypes>
#include <exception>

#include "tessera_mpi.h"

namespace tessera::mpi {

using Index = GrB_Index;

inline constexpr size_t failure_text_size = 640;

// A failure on its way to the C boundary. It owns no memory, so it can report running out of it.
struct Failure : std::exception {
  GrB_Info code = GrB_PANIC;
  char text[failure_text_size] = {};
  bool is_shared = false;  // every rank knows of it

  const char* what() const noexcept override { return text; }
};

[[noreturn]] [[gnu::format(printf, 2, 3)]] void fail(GrB_Info code, const char* format, ...);

// With the cause that the core library gives.
[[noreturn]] void fail_as_core(GrB_Info code);

inline void check(GrB_Info info) {
  if (info < GrB_SUCCESS) fail_as_core(info);
}

// Fails with GrB_NULL_POINTER, naming the argument.
inline void require(const void* pointer, const char* name) {
  if (pointer == nullptr) fail(GrB_NULL_POINTER, "%s is NULL", name);
}

// The exception that is being handled.
Failure current_failure() noexcept;

}  // namespace tessera::mpi
