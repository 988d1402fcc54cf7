// Every product runs as a masked one. Where the mask is absent or complemented, the product's
// pattern is found first and serves as the mask.

#include "ops/product/product.hpp"

#include <cinttypes>

#include "ops/product/masked_product.hpp"
#include "ops/product/reach.hpp"
#include "runtime/counters.hpp"
#include "runtime/explain.hpp"
#include "storage/assembly.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// A product that is only summed finds its pattern in slabs of rows with about this many terms.
constexpr Index terms_per_slab = Index{1} << 22;

Product transposed(const Product& product) {
  return {transposed(product.semiring), product.B.flipped(), product.A.flipped(),
          product.mask.flipped()};
}

bool has_plain_mask(const Product& product) {
  return product.mask.places && !product.mask.complement;
}

Index entries_to_transpose(const View& X) {
  return X.transposed && !has_transpose(X.matrix) ? X.matrix.entries() : 0;
}

// A plain mask leaves the planner a form for either orientation of B.
Index entries_to_transpose(const Product& product) {
  return entries_to_transpose(product.A) +
         (has_plain_mask(product) ? 0 : entries_to_transpose(product.B)) +
         (product.mask.places ? entries_to_transpose(*product.mask.places) : 0);
}

// A product arranged for computing: by row, with its arithmetic chosen.
struct Prepared {
  Prepared(const Product& given, bool is_built) {
    // A result that comes out transposed has to be turned back. Its size is a guess.
    const Index result = has_plain_mask(given)
                             ? given.mask.places->matrix.entries()
                             : std::min(given.A.matrix.entries(), given.B.matrix.entries());
    const Product turned = transposed(given);
    is_transposed =
        entries_to_transpose(turned) + (is_built ? result : 0) < entries_to_transpose(given);
    const Product& product = is_transposed ? turned : given;

    arithmetic = choose_arithmetic(product.semiring, product.A, product.B.matrix);
    const BinaryOp& multiply = arithmetic.semiring.multiply;
    const auto operand = [](const View& X, bool is_read) {
      return is_read ? X : View{structure_of(X.matrix.pattern), X.transposed};
    };

    A = by_rows(operand(product.A, multiply.reads_x()), Keep::yes);
    B = operand(product.B, multiply.reads_y());
    if (!has_plain_mask(product)) B = {by_rows(B, Keep::yes)};
    if (product.mask.places) places = by_rows(*product.mask.places, Keep::yes).pattern;
  }

  bool is_transposed;
  Arithmetic arithmetic;
  Matrix A;
  View B;
  PatternPtr places;  // of the mask, if there is one
};

void explain_product(const Product& product, const char* what) {
  const char* mask = !product.mask.places      ? "no mask"
                     : product.mask.complement ? "a complemented mask"
                                               : "a mask";
  explain("%s: %" PRIu64 "x%" PRIu64 " with %" PRIu64 " entries times %" PRIu64 "x%" PRIu64
          " with %" PRIu64 ", %s",
          what, product.A.nrows(), product.A.ncols(), product.A.matrix.entries(), product.B.nrows(),
          product.B.ncols(), product.B.matrix.entries(), mask);
}

}  // namespace

View product(const Product& product) {
  explain_product(product, "product");
  const Prepared p(product, true);

  const PatternPtr M =
      has_plain_mask(product) ? p.places : reach(*p.A.pattern, *p.B.matrix.pattern, p.places.get());
  const Matrix T = masked_product({p.arithmetic, M, p.A, p.B});
  count(Counter::products);
  return {T, p.is_transposed};
}

Sum reduce_product(const Product& product, const Type* type, const BinaryOp& add) {
  explain_product(product, "product, fused with the reduce that reads it");
  const Prepared p(product, false);

  Sum total(add);
  if (has_plain_mask(product)) {
    total.add(reduce_masked_product({p.arithmetic, p.places, p.A, p.B}, type, add));
  } else {
    const Pattern& B = *p.B.matrix.pattern;
    for (const Range entries :
         cut_by_terms(*p.A.pattern, B, std::max(terms_per_slab, B.entries()))) {
      const Matrix slab = slice(p.A, entries);
      const PatternPtr M = reach(*slab.pattern, B, p.places.get());
      total.add(reduce_masked_product({p.arithmetic, M, slab, p.B}, type, add));
    }
  }

  count(Counter::fused);
  return total;
}

}  // namespace tessera
