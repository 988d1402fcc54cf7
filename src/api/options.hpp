#pragma once

// The library's own options. A client sets them while no other thread is using it.

#include "api/handles.hpp"
#include "runtime/explain.hpp"

namespace tessera {

struct Options {
  int32_t mode = GrB_NONBLOCKING;
  int32_t by_column = 0;
  int32_t prints_from_one = 0;
  PrintFunction print = nullptr;
  int (*flush)() = nullptr;

  // These are only read back.
  StorageHints storage = {.row_bits = 32, .column_bits = 32, .offset_bits = 32};
  std::array<double, GxB_NBITMAP_SWITCH> bitmap_switches = usual_bitmap_switches;
  double hyper_hash_threshold = 1024;
  int32_t counts_readonly = 0;
  int32_t jit_uses_cmake = 0;
  char* jit_cmake_libraries = nullptr;  // like the next, its own allocation or null
  char* jit_cuda_preface = nullptr;
};

Options& options();

// Restores the defaults, which hold no memory.
void reset_options() noexcept;

// Whether a new matrix of this shape is held by column.
bool starts_by_column(Shape shape);

StorageHints hints_for_new(Shape shape);

}  // namespace tessera
