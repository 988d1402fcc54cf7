#pragma once

// A product with huge dimensions, as an ordinary one on the indices that are in use.
//
// The larger operand is numbered once, and that is kept as a derived form. The other operand and
// the mask are translated, and lose the entries that can meet none of its own. Any method then
// runs, and the result gets its names back, at a look-up for each entry.

#include "ops/ewise/formula.hpp"
#include "plan/multiply/index_plan.hpp"
#include "storage/numbering.hpp"

namespace tessera {

class RenumberedProduct {
 public:
  // None if the product is better off as it is. It must outlive this.
  static std::optional<RenumberedProduct> of(const Product& given, Consumer consumer) {
    const std::optional<RenumberingPlan> plan = plan_renumbering(given, consumer);
    if (!plan) return std::nullopt;
    return std::optional<RenumberedProduct>(std::in_place, given, *plan);
  }

  RenumberedProduct(const Product& given, const RenumberingPlan& plan);

  const Product& product() const { return product_; }
  Shape shape() const { return {product_.A.nrows(), product_.B.ncols()}; }
  bool numbers_result_alike() const { return rows_ == columns_; }

  // From the result of product(), or some of its entries, to those of the given one.
  Matrix with_names(const Matrix& T) const;

  // The same for a row with the sums of the result's rows or columns.
  Matrix sums_with_names(const Matrix& sums, Lines lines) const;

 private:
  ValuesPtr values_with_names(const Matrix& T) const;

  const Product& given_;
  Product product_;
  NumberingPtr rows_;
  NumberingPtr inner_;
  NumberingPtr columns_;
};

}  // namespace tessera
