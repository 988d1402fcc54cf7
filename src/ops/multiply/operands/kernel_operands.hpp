#pragma once

// Where the views of kernels/spmv and kernels/spmm come from. Each class takes an operand in any
// layout, brings it into the one that its view stands for, and keeps those arrays alive.

#include "kernels/spmm/spmm.hpp"
#include "kernels/spmv/spmv.hpp"
#include "runtime/function_ref.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// A matrix that stores every row, with 32-bit arrays. Its sizes must be within those.
class CsrMatrix {
 public:
  CsrMatrix() = default;
  explicit CsrMatrix(const Matrix& A);

  const Matrix& matrix() const { return matrix_; }
  const Pattern& pattern() const { return *matrix_.pattern; }

  CsrRows for_spmv() const;
  SparseRows for_spmm() const;

 private:
  Matrix matrix_;
};

// Rows of such a matrix for kernels that need other values than it stores. They come in tiles,
// whose values are made in a room that stays in the cache. Nothing is allocated after the
// constructor.
class CsrTiles {
 public:
  // make(to, entries) makes values of `item_size` bytes. If that is 0, the stored ones will do.
  using Maker = FunctionRef<void(void* to, Range entries)>;

  CsrTiles(const CsrMatrix& A, size_t item_size, int threads, bool fetches_vector = false);

  void for_each(Range rows, int thread, Maker make,
                FunctionRef<void(const CsrRows& tile, Range rows)> visit) const;

 private:
  const CsrMatrix& A_;
  bool fetches_vector_;
  size_t room_bytes_ = 0;
  mutable Bytes rooms_;
};

// A row with a value at every place, whether or not it has an entry there.
class DenseVector {
 public:
  // Values that are not read are left as they are.
  DenseVector(const Matrix& x, bool is_read);

  FullVector values() const { return {matrix_.values->at(0)}; }

  // None if it has every entry.
  std::optional<BitmapVector> bitmap() const;

 private:
  Matrix matrix_;
};

// A row with a value for each position, in the layout that it has.
class FrontierVector {
 public:
  FrontierVector(const Matrix& x, bool is_read);

  Frontier view() const;

 private:
  Matrix matrix_;
};

}  // namespace tessera
