#pragma once

// A matrix as separate arrays that change hands between the library and a client.
//
// A move has two steps. The first describes or borrows the arrays, and may fail. The second makes
// them change owner, and cannot.

#include "io/common/blob_header.hpp"
#include "storage/matrix.hpp"
#include "storage/sole.hpp"

namespace tessera::io {

struct UnpackedArray {
  void* items = nullptr;
  size_t bytes = 0;                  // of the allocation
  size_t item_size = sizeof(Index);  // of indices and offsets
  bool is_readonly = false;          // it stays the client's
  Index length = absent;             // the items in use, if that is known
  Arena arena = Arena::first;
};

// In terms of the matrix as it is stored.
struct UnpackedMatrix {
  const Type* type = nullptr;
  Shape shape{};
  Layout layout = Layout::sparse;
  bool iso = false;
  bool jumbled = false;
  Index lines = 0;    // those stored, if hypersparse
  Index entries = 0;  // of a bitmap, or of one line that comes without offsets
  bool has_offsets = true;
  PerArray<UnpackedArray> arrays = {};
};

bool has_array(Layout layout, size_t which);

// The number of items that each array of a matrix has.
PerArray<Index> lengths_of(const Matrix& A);

// Going out.
UnpackedMatrix describe(const SoleMatrix& leaving);
void give_away(const SoleMatrix& A, BlobArray which) noexcept;

enum class Trust { content, nothing };

// Coming in. The matrix borrows the arrays, and sorts them if they are jumbled; but if they are
// also read-only, it has sorted copies. Fails with GrB_INVALID_VALUE if an array is too small, and
// with GrB_INVALID_OBJECT if content that is not trusted, or that has to be sorted, is wrong.
Matrix borrow(const UnpackedMatrix& unpacked, Trust trust);

// Gives the matrix, or one that was converted from it, copies of any arrays that are not in its
// arena. Those that are read-only may be anywhere.
void bring_into(Arena arena, const SoleMatrix& A, const UnpackedMatrix& unpacked);

// Makes it the owner of the arrays that it borrows, and
// frees the others. Those that are read-only are left as they are.
void take(const SoleMatrix& A, const UnpackedMatrix& unpacked) noexcept;

}  // namespace tessera::io
