#include "delta_matrix.hpp"

#include <cstdlib>

#include "library.hpp"

namespace bench {
namespace {

constexpr GrB_Index most_pending = 10'000;

GrB_Index entries_of(GrB_Matrix A) {
  GrB_Index count = 0;
  BENCH_CALL(GrB_Matrix_nvals, &count, A);
  return count;
}

bool has_entry(const Matrix& A, GrB_Index i, GrB_Index j) {
  static auto* const is_stored = &BENCH_SYMBOL(GxB_Matrix_isStoredElement);
  return is_stored(A.get(), i, j) == GrB_SUCCESS;
}

template <class Visitor>
void for_each_column(GxB_Iterator it, const Matrix& A, GrB_Index i, const Visitor& visit) {
  static auto* const seek = &BENCH_SYMBOL(GxB_rowIterator_seekRow);
  static auto* const next = &BENCH_SYMBOL(GxB_rowIterator_nextCol);
  static auto* const row = &BENCH_SYMBOL(GxB_rowIterator_getRowIndex);
  static auto* const column = &BENCH_SYMBOL(GxB_rowIterator_getColIndex);

  BENCH_CALL(GxB_rowIterator_attach, it, A.get(), nullptr);
  if (seek(it, i) != GrB_SUCCESS || row(it) != i) return;
  do {
    visit(column(it));
  } while (next(it) == GrB_SUCCESS);
}

}  // namespace

DeltaMatrix::DeltaMatrix(const Edges& edges)
    : vertices_(edges.vertices),
      settled_(pattern_matrix(edges)),
      type_(BENCH_SYMBOL(GrB_BOOL)),
      all_(BENCH_SYMBOL(GrB_ALL)),
      structure_(BENCH_SYMBOL(GrB_DESC_S)),
      outside_(BENCH_SYMBOL(GrB_DESC_RSC)),
      outside_transposed_(BENCH_SYMBOL(GrB_DESC_RSCT0)),
      pair_(BENCH_SYMBOL(GrB_ONEB_BOOL)),
      any_pair_(BENCH_SYMBOL(GxB_ANY_PAIR_BOOL)) {
  set_option(settled_.get(), GxB_SPARSITY_CONTROL, GxB_SPARSE | GxB_HYPERSPARSE);
  for (Matrix* delta : {&added_, &deleted_}) {
    *delta = empty_matrix(type_, vertices_);
    set_option(delta->get(), GxB_SPARSITY_CONTROL, GxB_HYPERSPARSE);
  }
}

void DeltaMatrix::grow_to(GrB_Index vertices) {
  vertices_ = vertices;
  for (const Matrix* part : {&settled_, &added_, &deleted_})
    BENCH_CALL(GrB_Matrix_resize, part->get(), vertices, vertices);
}

void DeltaMatrix::add(GrB_Index i, GrB_Index j) {
  if (has_entry(settled_, i, j)) {
    BENCH_CALL(GrB_Matrix_removeElement, deleted_.get(), i, j);
  } else {
    BENCH_CALL(GrB_Matrix_setElement_BOOL, added_.get(), true, i, j);
  }
}

void DeltaMatrix::remove(GrB_Index i, GrB_Index j) {
  if (has_entry(settled_, i, j)) {
    BENCH_CALL(GrB_Matrix_setElement_BOOL, deleted_.get(), true, i, j);
  } else {
    BENCH_CALL(GrB_Matrix_removeElement, added_.get(), i, j);
  }
}

void DeltaMatrix::remove_all(GrB_Matrix doomed) {
  BENCH_CALL(GrB_Matrix_eWiseMult_BinaryOp, deleted_.get(), doomed, nullptr, pair_, settled_.get(),
             doomed, structure_);

  GrB_Scalar nothing = nullptr;
  BENCH_CALL(GrB_Scalar_new, &nothing, type_);
  BENCH_CALL(GrB_Matrix_assign_Scalar, added_.get(), doomed, nullptr, nothing, all_, vertices_,
             all_, vertices_, structure_);
  BENCH_CALL(GrB_Scalar_free, &nothing);
}

void DeltaMatrix::flush_deletions() {
  BENCH_CALL(GrB_transpose, settled_.get(), deleted_.get(), nullptr, settled_.get(),
             outside_transposed_);
  BENCH_CALL(GrB_Matrix_clear, deleted_.get());
}

void DeltaMatrix::flush_additions() {
  BENCH_CALL(GrB_Matrix_assign, settled_.get(), added_.get(), nullptr, added_.get(), all_,
             vertices_, all_, vertices_, structure_);
  BENCH_CALL(GrB_Matrix_clear, added_.get());
}

void DeltaMatrix::commit() {
  if (entries_of(deleted_.get()) >= most_pending) flush_deletions();
  if (entries_of(added_.get()) >= most_pending) flush_additions();
  for (const Matrix* part : {&settled_, &added_, &deleted_})
    BENCH_CALL(GrB_Matrix_wait, part->get(), GrB_MATERIALIZE);
}

void DeltaMatrix::flush() {
  if (entries_of(deleted_.get()) > 0) flush_deletions();
  if (entries_of(added_.get()) > 0) flush_additions();
  commit();
}

uint64_t DeltaMatrix::walk_row(GxB_Iterator iterator, GrB_Index i) const {
  uint64_t sum = 0;
  for_each_column(iterator, settled_, i, [&](GrB_Index j) {
    if (!has_entry(deleted_, i, j)) sum += j;
  });
  for_each_column(iterator, added_, i, [&](GrB_Index j) { sum += j; });
  return sum;
}

void DeltaMatrix::expand(GrB_Matrix frontier, GrB_Index nrows) const {
  const auto product_with = [&](const Matrix& delta) {
    if (entries_of(delta.get()) == 0) return Matrix();

    GrB_Matrix product = nullptr;
    BENCH_CALL(GrB_Matrix_new, &product, type_, nrows, vertices_);
    Matrix owner(product);
    BENCH_CALL(GrB_mxm, product, nullptr, nullptr, any_pair_, frontier, delta.get(), nullptr);
    return entries_of(product) > 0 ? std::move(owner) : Matrix();
  };

  const Matrix lost = product_with(deleted_);
  const Matrix gained = product_with(added_);
  BENCH_CALL(GrB_mxm, frontier, lost.get(), nullptr, any_pair_, frontier, settled_.get(),
             lost ? outside_ : nullptr);
  if (gained) {
    BENCH_CALL(GrB_Matrix_eWiseAdd_Semiring, frontier, nullptr, nullptr, any_pair_, frontier,
               gained.get(), nullptr);
  }
}

bool DeltaMatrix::save() const {
  bool is_saved = true;
  for (const Matrix* part : {&settled_, &added_, &deleted_}) {
    void* blob = nullptr;
    GrB_Index size = 0;
    is_saved &=
        BENCH_SYMBOL(GxB_Matrix_serialize)(&blob, &size, part->get(), nullptr) == GrB_SUCCESS;
    std::free(blob);
  }
  return is_saved;
}

uint64_t DeltaMatrix::checksum() const {
  return checksum_of(settled_) + checksum_of(added_) - checksum_of(deleted_);
}

}  // namespace bench
