#pragma once

#include <exception>

#include "GraphBLAS.h"

namespace tessera {

inline constexpr size_t error_text_size = 512;

// A failure on its way to the C boundary. It owns no memory, so it can report running out of it.
struct Error : std::exception {
  GrB_Info code = GrB_PANIC;
  char text[error_text_size] = {};

  const char* what() const noexcept override { return text; }
};

[[noreturn]] [[gnu::format(printf, 2, 3)]] void fail(GrB_Info code, const char* format, ...);

}  // namespace tessera
