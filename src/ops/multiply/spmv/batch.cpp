#include "ops/multiply/spmv/batch.hpp"

#include "ops/index/concat.hpp"
#include "ops/index/extract.hpp"
#include "ops/multiply/spmv/vector_product.hpp"
#include "runtime/threads.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

constexpr Index few = 8;

// Each row's product passes all of its places, so there is to be a term for this many of them.
constexpr double places_per_term = 8;
constexpr Index shortest_row = 1024;

bool has_few_rows(const Product& product) {
  const auto& [semiring, A, B, mask, mask_rule] = product;
  const Index width = std::max(B.nrows(), B.ncols());
  if (A.nrows() > std::max<Index>(few, thread_limit()) || width < shortest_row) return false;
  if (B.matrix.pattern->is_dense() || semiring.multiply.reads_position()) return false;

  const double terms = static_cast<double>(A.matrix.entries()) *
                       static_cast<double>(B.matrix.entries()) / static_cast<double>(B.nrows());
  return terms * places_per_term > static_cast<double>(A.nrows()) * static_cast<double>(width);
}

Matrix product_by_rows(const Product& product) {
  const Matrix A = by_rows(product.A);
  std::optional<Matrix> mask;
  if (product.mask) {
    const auto& [M, is_turned] = *product.mask;
    mask = by_rows({product.mask_rule.structural ? structure_of(M.pattern) : M, is_turned});
  }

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

}  // namespace

std::optional<View> product_of_few_lines(const Product& product) {
  if (forced_number(Setting::form) || forced_number(Setting::row_accumulator)) return std::nullopt;
  if (has_few_rows(product)) return View{product_by_rows(product)};
  if (product.B.ncols() >= product.A.nrows()) return std::nullopt;

  const Product turned = transposed(product);
  return has_few_rows(turned) ? std::optional(View{product_by_rows(turned), true}) : std::nullopt;
}

}  // namespace tessera
