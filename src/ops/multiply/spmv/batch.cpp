#include "ops/multiply/spmv/batch.hpp"

#include "ops/index/concat.hpp"
#include "ops/index/extract.hpp"
#include "ops/multiply/operands/views.hpp"
#include "ops/multiply/spmv/vector_product.hpp"
#include "storage/transpose.hpp"

namespace tessera {

Matrix batch_product(const Product& product) {
  const Matrix A = by_rows(product.A);
  std::optional<Matrix> mask;
  if (product.mask)
    mask = by_rows(structure_unless_read(*product.mask, !product.mask_rule.structural));

  List<Product> rows;
  for (Index i = 0; i < A.shape().nrows; ++i) {
    const auto row_of = [i](const Matrix& X) {
      return View{extract(X, IndexList::range(i, 1), IndexList::range(0, X.shape().ncols))};
    };

    Product one{product.semiring, row_of(A), product.B, {}, product.mask_rule};
    if (mask) one.mask = row_of(*mask);
    rows.push_back(one);
  }
  return concat(vector_products(rows), 1);
}

}  // namespace tessera
