#include "ops/multiply/spmv/batch.hpp"

#include "ops/index/concat.hpp"
#include "ops/index/extract.hpp"
#include "ops/multiply/operands/views.hpp"
#include "ops/multiply/spmv/vector_product.hpp"
#include "storage/layouts.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// That of a dense matrix is borrowed, since a step of a search reads little of it.
View row_of(const Matrix& X, Index i) {
  const Pattern& whole = *X.pattern;
  const Shape shape{1, whole.ncols};
  if (!whole.is_dense())
    return {extract(X, IndexList::range(i, 1), IndexList::range(0, shape.ncols))};

  Matrix row{full_pattern(shape), X.values};
  if (!whole.is_full()) {
    Buffer<uint8_t> flags = whole.flags.part(i * shape.ncols, shape.ncols);
    const Index entries = count_flags(flags);
    row.pattern = bitmap_pattern(shape, std::move(flags), entries);
  }
  if (!X.is_iso()) {
    const size_t bytes = shape.ncols * X.type()->size;
    row.values = share<Values>(X.type(), X.values->data.part(i * bytes, bytes));
  }
  return {row};
}

}  // namespace

Matrix batch_product(const Product& product) {
  const Matrix A = by_rows(product.A);
  std::optional<Matrix> mask;
  if (product.mask)
    mask = by_rows(structure_unless_read(*product.mask, !product.mask_rule.structural));

  List<Product> rows;
  for (Index i = 0; i < A.shape().nrows; ++i) {
    Product one{product.semiring, row_of(A, i), product.B, {}, product.mask_rule};
    if (mask) one.mask = row_of(*mask, i);
    rows.push_back(one);
  }
  return concat(vector_products(rows), 1);
}

}  // namespace tessera
