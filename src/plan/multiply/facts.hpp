#pragma once

// What the planner knows of a product. The counts are at hand. What takes a look at the arrays is
// found when a method first asks, and is shared by all the others.

#include <optional>

#include "plan/multiply/product.hpp"

namespace tessera {

// An operand or a mask as it is stored, and what has been found out about it.
class StoredFacts {
 public:
  // `wanted` is the type that its values are read as, or null if they are not read.
  StoredFacts(const Matrix& matrix, const Type* wanted) : matrix(matrix), wanted(wanted) {}

  bool has_transpose() const;
  bool has_whole_rows() const;

  const Matrix& matrix;
  const Type* wanted;

 private:
  mutable std::optional<bool> has_transpose_;
  mutable std::optional<bool> has_whole_rows_;
};

// The same as a product sees it. Counts are doubles, as they go into costs.
struct Factor {
  const StoredFacts* stored;
  bool transposed;

  Factor flipped() const { return {stored, !transposed}; }
  const Pattern& pattern() const { return *stored->matrix.pattern; }

  double nrows() const {
    return static_cast<double>(transposed ? pattern().ncols : pattern().nrows);
  }
  double ncols() const { return flipped().nrows(); }
  double places() const { return nrows() * ncols(); }
  double entries() const {
    return pattern().is_full() ? places() : static_cast<double>(pattern().entries());
  }
  double positions() const { return is_dense() ? places() : entries(); }

  bool is_empty() const { return pattern().entries() == 0; }
  bool is_dense() const { return pattern().is_dense(); }
  bool needs_cast() const { return !is_uniform() && stored->wanted != stored->matrix.type(); }

  // Whether all its values are alike, as far as the product can tell.
  bool is_uniform() const { return stored->wanted == nullptr || stored->matrix.is_iso(); }
  bool is_filled() const { return is_uniform() && pattern().is_full(); }

  // Whether it can be read by row without computing a transpose.
  bool has_rows() const { return !transposed || stored->has_transpose(); }

  // Whether each row has at most one entry; and whether each has values for every place or none.
  bool has_single_entry_rows() const;
  bool has_dense_rows() const;
};

class ProductFacts {
 public:
  explicit ProductFacts(const Product& product);

  ProductFacts(const ProductFacts&) = delete;
  ProductFacts& operator=(const ProductFacts&) = delete;

  Factor A() const { return {&A_, product.A.transposed}; }
  Factor B() const { return {&B_, product.B.transposed}; }
  std::optional<Factor> mask() const;

  // An estimate of the number of terms A(i,k) B(k,j), whatever the mask.
  double terms() const;

  const Product& product;

 private:
  StoredFacts A_;
  StoredFacts B_;
  std::optional<StoredFacts> mask_;
  mutable std::optional<double> terms_;
};

// A way to put the product to a method: as A B, or turned, as B' A'.
struct Orientation {
  Orientation(const ProductFacts& facts, bool is_turned);

  // Of the result.
  double places() const { return A.nrows() * B.ncols(); }

  // Whether there is a mask whose entries are the only places that matter.
  bool is_confined() const { return mask && !facts.product.mask_rule.complement; }

  // The share of the places that the mask allows.
  double allowed_share() const;

  // An estimate of the result's entries, before the mask.
  double reached() const;

  const ProductFacts& facts;
  bool is_turned;
  Factor A;
  Factor B;
  std::optional<Factor> mask;
};

// These are inline for the sake of the smallest products.
inline ProductFacts::ProductFacts(const Product& product)
    : product(product),
      A_(product.A.matrix,
         product.semiring.multiply.reads_x() ? product.semiring.multiply.x : nullptr),
      B_(product.B.matrix,
         product.semiring.multiply.reads_y() ? product.semiring.multiply.y : nullptr) {
  if (product.mask)
    mask_.emplace(product.mask->matrix, product.mask_rule.structural ? nullptr : type_of<bool>());
}

inline std::optional<Factor> ProductFacts::mask() const {
  return mask_ ? std::optional(Factor{&*mask_, product.mask->transposed}) : std::nullopt;
}

inline Orientation::Orientation(const ProductFacts& facts, bool is_turned)
    : facts(facts),
      is_turned(is_turned),
      A(is_turned ? facts.B().flipped() : facts.A()),
      B(is_turned ? facts.A().flipped() : facts.B()),
      mask(facts.mask()) {
  if (mask && is_turned) mask = mask->flipped();
}

}  // namespace tessera
