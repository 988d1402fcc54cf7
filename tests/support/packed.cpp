#include "support/packed.hpp"

namespace support {

void* client_malloc(size_t bytes) {
  void* (*allocate)(size_t) = nullptr;
  must(GrB_Global_get_VOID(GrB_GLOBAL, &allocate, GxB_MALLOC_FUNCTION));
  return allocate(std::max<size_t>(bytes, 1));
}

void client_free(void* block) {
  void (*release)(void*) = nullptr;
  must(GxB_Global_Option_get(GxB_FREE_FUNCTION, &release));
  if (block != nullptr) release(block);
}

Packed::~Packed() {
  for (void* array : std::initializer_list<void*>{p, h, b, i, x}) client_free(array);
}

GrB_Info Packed::unpack(GrB_Matrix A, bool may_be_iso) {
  bool* is_iso = may_be_iso ? &iso : nullptr;
  switch (layout) {
    case GxB_HYPERSPARSE:
      return (by_column ? GxB_Matrix_unpack_HyperCSC : GxB_Matrix_unpack_HyperCSR)(
          A, &p, &h, &i, &x, &p_bytes, &h_bytes, &i_bytes, &x_bytes, is_iso, &count, &jumbled,
          nullptr);
    case GxB_SPARSE:
      return (by_column ? GxB_Matrix_unpack_CSC : GxB_Matrix_unpack_CSR)(
          A, &p, &i, &x, &p_bytes, &i_bytes, &x_bytes, is_iso, nullptr, nullptr);
    case GxB_BITMAP:
      return (by_column ? GxB_Matrix_unpack_BitmapC : GxB_Matrix_unpack_BitmapR)(
          A, &b, &x, &b_bytes, &x_bytes, is_iso, &count, nullptr);
    default:
      return (by_column ? GxB_Matrix_unpack_FullC : GxB_Matrix_unpack_FullR)(A, &x, &x_bytes,
                                                                             is_iso, nullptr);
  }
}

GrB_Info Packed::pack(GrB_Matrix A, GrB_Descriptor desc) {
  switch (layout) {
    case GxB_HYPERSPARSE:
      return (by_column ? GxB_Matrix_pack_HyperCSC : GxB_Matrix_pack_HyperCSR)(
          A, &p, &h, &i, &x, p_bytes, h_bytes, i_bytes, x_bytes, iso, count, jumbled, desc);
    case GxB_SPARSE:
      return (by_column ? GxB_Matrix_pack_CSC : GxB_Matrix_pack_CSR)(
          A, &p, &i, &x, p_bytes, i_bytes, x_bytes, iso, jumbled, desc);
    case GxB_BITMAP:
      return (by_column ? GxB_Matrix_pack_BitmapC : GxB_Matrix_pack_BitmapR)(
          A, &b, &x, b_bytes, x_bytes, iso, count, desc);
    default:
      return (by_column ? GxB_Matrix_pack_FullC : GxB_Matrix_pack_FullR)(A, &x, x_bytes, iso, desc);
  }
}

model::Matrix Packed::decoded(Index nrows, Index ncols) const {
  const Index lines = by_column ? ncols : nrows;
  const Index length = by_column ? nrows : ncols;
  model::Matrix stored(Type::fp64, lines, length);

  const auto set = [&](Index line, Index index, Index position) {
    stored.set(line, index, number(Type::fp64, static_cast<double*>(x)[iso ? 0 : position]));
  };

  if (layout >= GxB_BITMAP) {
    for (Index q = 0; q < lines * length; ++q) {
      if (b == nullptr || b[q] != 0) set(q / length, q % length, q);
    }
  } else {
    for (Index k = 0; k < (h != nullptr ? count : lines); ++k) {
      for (Index q = p[k]; q < p[k + 1]; ++q) set(h != nullptr ? h[k] : k, i[q], q);
    }
  }
  return by_column ? transpose(stored) : stored;
}

}  // namespace support
