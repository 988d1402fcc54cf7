// The arrays of an unpacked matrix, with the calls of each form behind one interface.

#pragma once

#include "support/objects.hpp"

namespace support {

// From and to the allocator that the library was given.
void* client_malloc(size_t bytes);
void client_free(void* block);

template <class T>
T* client_copy(const std::vector<T>& items) {
  T* array = static_cast<T*>(client_malloc(items.size() * sizeof(T)));
  std::copy(items.begin(), items.end(), array);
  return array;
}

struct Packed {
  Packed(int layout, bool by_column) : layout(layout), by_column(by_column) {}
  Packed(const Packed&) = delete;
  Packed& operator=(const Packed&) = delete;
  ~Packed();

  GrB_Info unpack(GrB_Matrix A, bool may_be_iso = true);
  GrB_Info pack(GrB_Matrix A, GrB_Descriptor desc = nullptr);

  // What the arrays say, read by hand. The values must be GrB_FP64.
  model::Matrix decoded(Index nrows, Index ncols) const;

  int layout;
  bool by_column;

  Index* p = nullptr;
  Index* h = nullptr;
  int8_t* b = nullptr;
  Index* i = nullptr;
  void* x = nullptr;

  Index p_bytes = 0;
  Index h_bytes = 0;
  Index b_bytes = 0;
  Index i_bytes = 0;
  Index x_bytes = 0;
  Index count = 0;
  bool iso = false;
  bool jumbled = false;
};

}  // namespace support
