#include "ops/multiply/multiply.hpp"

#include <cinttypes>

#include "ops/multiply/spgemm/prepared.hpp"
#include "ops/multiply/spmm/sddmm.hpp"
#include "ops/multiply/spmm/spmm.hpp"
#include "ops/multiply/spmv/batch.hpp"
#include "ops/multiply/spmv/line_sums.hpp"
#include "ops/multiply/spmv/vector_product.hpp"
#include "ops/reduce/sums.hpp"
#include "runtime/counters.hpp"
#include "runtime/explain.hpp"
#include "storage/assembly.hpp"

namespace tessera {
namespace {

void explain_product(const Product& product, const char* what) {
  const char* mask = !product.mask                  ? "no mask"
                     : product.mask_rule.complement ? "a complemented mask"
                                                    : "a mask";
  explain("%s: %" PRIu64 "x%" PRIu64 " with %" PRIu64 " entries times %" PRIu64 "x%" PRIu64
          " with %" PRIu64 ", %s",
          what, product.A.nrows(), product.A.ncols(), product.A.matrix.entries(), product.B.nrows(),
          product.B.ncols(), product.B.matrix.entries(), mask);
}

PreparedProduct prepare(const Product& product, bool is_built, const char* what) {
  explain_product(product, what);
  return {product, is_built};
}

// A test of positions narrows the mask, so that what it rejects is not even computed.
Matrix select_from(MaskedProduct product, const Type* type, const BoundIndexOp& test) {
  if (!test.op.reads_position()) return masked_product(product, ValueFilter{test, type});

  Formula formula(product.M->shape());
  const Term passed = formula.truth(formula.apply(test, formula.leaf(structure_of(product.M))));
  product.M = CompressedPattern(build(formula, passed).pattern);
  if (product.places == MaskedProduct::Places::all_reached)
    product.places = MaskedProduct::Places::some_reached;
  return masked_product(product);
}

}  // namespace

View product(const Product& product) {
  explain_product(product, "product");

  View T;
  if (is_vector_product(product)) {
    T = {vector_product(product), product.A.nrows() != 1};
  } else if (has_dense_vector(product)) {
    T = dense_vector_product(product);
  } else if (suits_sddmm(product)) {
    T = sddmm(product);
  } else if (std::optional<View> rows = product_with_dense(product)) {
    T = std::move(*rows);
  } else if (std::optional<View> lines = product_of_few_lines(product)) {
    T = std::move(*lines);
  } else {
    const PreparedProduct prepared(product, true);
    T = {masked_product(prepared.whole()), prepared.is_transposed()};
  }

  count(Counter::products);
  return T;
}

Matrix add_product(const Matrix& start, const Product& product, const Spares& spare) {
  explain_product(product, "product, added to its output");
  Matrix sum = add_vector_product(start, product, spare);
  count(Counter::products);
  return sum;
}

View select_from_product(const Product& product, const Type* type, const BoundIndexOp& test) {
  const PreparedProduct prepared =
      prepare(product, true, "product, fused with the select that reads it");

  BoundIndexOp oriented = test;
  oriented.op.transposed = test.op.transposed != prepared.is_transposed();

  List<Matrix> slabs;
  prepared.for_each_slab(
      [&](const MaskedProduct& slab) { slabs.push_back(select_from(slab, type, oriented)); });
  return {join_slices(slabs), prepared.is_transposed()};
}

Sum sum_of_product(const Product& product, const Type* type, const BinaryOp& add) {
  Sum total(add);
  prepare(product, false, "product, fused with the reduce that reads it")
      .for_each_slab(
          [&](const MaskedProduct& slab) { total.add(reduce_masked_product(slab, type, add)); });
  return total;
}

Matrix sum_lines_of_product(const Product& product, const Type* type, const BinaryOp& add,
                            Lines lines) {
  const PreparedProduct prepared =
      prepare(product, false, "product, fused with the reduce that reads it");
  if (prepared.is_transposed()) lines = lines == Lines::rows ? Lines::columns : Lines::rows;

  std::optional<Matrix> total;
  prepared.for_each_slab([&](const MaskedProduct& slab) {
    Formula entries(slab.M->shape());
    const Term terms = entries.cast(entries.cast(entries.leaf(masked_product(slab)), type), add.z);
    Matrix sums = sum_lines(entries, terms, add, lines);

    if (total) {
      Formula both(sums.shape());
      const Term earlier = both.leaf(*total);
      sums = build(both, both.add(add, earlier, both.leaf(sums), add.z));
    }
    total = sums;
  });
  return *total;
}

}  // namespace tessera
