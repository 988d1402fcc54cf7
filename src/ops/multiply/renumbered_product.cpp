#include "ops/multiply/renumbered_product.hpp"

#include "ops/multiply/operands/views.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/counters.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

// An operand or a mask in new indices, as the product sees it.
struct Translated {
  View view;
  NumberingPtr rows;
  NumberingPtr columns;

  Translated flipped() const { return {view.flipped(), columns, rows}; }
};

Translated seen_as(const RenumberedMatrix& stored, bool transposed) {
  const Translated upright{{stored.matrix()}, stored.form->rows, stored.form->columns};
  return transposed ? upright.flipped() : upright;
}

Derived<Renumbered> form_of(const Matrix& X) {
  return X.pattern->form<Renumbered>(FormKind::renumbered);
}

Translated as_leader(const View& X, const RenumberingPlan& plan) {
  const Shape shape = X.matrix.shape();
  const bool numbers_rows = plan.numbers(shape.nrows);
  const bool numbers_columns = plan.numbers(shape.ncols);
  if (!numbers_rows && !numbers_columns) return {X, nullptr, nullptr};

  const bool is_square = shape.nrows == shape.ncols;
  RenumberedMatrix own{known_renumbering(*X.matrix.pattern), X.matrix.values};
  if (!own.form || (own.form->rows != nullptr) != numbers_rows ||
      (own.form->columns != nullptr) != numbers_columns ||
      (is_square && own.form->rows != own.form->columns)) {
    own = is_square ? renumbered_alike(X.matrix)
                    : renumbered(X.matrix, {numbers_rows, true}, {numbers_columns, true});
    form_of(X.matrix).keep(own.form);
  }

  // A table of features has every entry, in the rows that it has at all.
  Translated result = seen_as(own, X.transposed);
  Matrix& stored = result.view.matrix;
  if (!is_square && stored.entries() == stored.shape().places())
    stored = in_layout(stored, Layout::full);
  return result;
}

// A form keeps its numberings alive, so a matrix that is small beside one gets no form in it.
bool is_large_beside(const Matrix& X, const NumberingPtr& numbering) {
  return !numbering || X.entries() >= numbering->size() / threshold::renumbering::names_per_entry;
}

Translated as_follower(const View& X, NewIndices rows, NewIndices columns) {
  if (X.transposed) return as_follower(X.flipped(), columns, rows).flipped();
  if (!rows.is_numbered && !columns.is_numbered) return {X, nullptr, nullptr};

  const auto serves = [](const NumberingPtr& own, const NewIndices& wanted) {
    return wanted.is_numbered && wanted.grows ? own != nullptr : own == wanted.numbering;
  };
  const RenumberedPtr kept = known_renumbering(*X.matrix.pattern);
  if (kept && serves(kept->rows, rows) && serves(kept->columns, columns))
    return seen_as({kept, X.matrix.values}, false);

  // A numbering that has all its names saves the sort.
  if (kept && rows.grows) rows.numbering = kept->rows;
  if (kept && columns.grows) columns.numbering = kept->columns;

  const RenumberedMatrix own = renumbered(X.matrix, rows, columns);
  Translated result = seen_as(own, false);

  // A vector changes at every step, and like a few columns it may well be dense now.
  if (!rows.is_numbered || !columns.is_numbered) result.view.matrix = conform(own.matrix(), {});

  const Pattern& pattern = *result.view.matrix.pattern;
  if (pattern.nrows > 1 && !pattern.is_dense() && pattern.entries() == X.matrix.entries() &&
      is_large_beside(X.matrix, own.form->rows) && is_large_beside(X.matrix, own.form->columns))
    form_of(X.matrix).keep(own.form);
  return result;
}

// B, beside an A that leads. Two graphs on the same vertices get the same numbering.
Translated right_operand(const View& B, const Translated& A, const RenumberingPlan& plan) {
  const bool shares = B.nrows() == B.ncols() && is_large_beside(B.matrix, A.columns);
  return as_follower(
      B, NewIndices::within(A.columns),
      {plan.numbers(B.ncols()), plan.numbers(B.ncols()), shares ? A.columns : nullptr});
}

}  // namespace

RenumberedProduct::RenumberedProduct(const Product& given, const RenumberingPlan& plan)
    : given_(given), product_(given) {
  const BinaryOp& multiply = given.semiring.multiply;
  const View left = structure_unless_read(given.A, multiply.reads_x());
  const View right = structure_unless_read(given.B, multiply.reads_y());

  const Translated leader = as_leader(plan.A_leads ? left : right.flipped(), plan);
  const View other = plan.A_leads ? right : left.flipped();

  // The leader's form serves both, even if it could not be kept.
  const bool is_same = left.matrix.pattern == right.matrix.pattern;
  Translated follower = leader;
  if (is_same) {
    if (other.transposed != leader.view.transposed) follower = leader.flipped();
    follower.view.matrix.values = other.matrix.values;
  } else {
    follower = right_operand(other, leader, plan);
  }

  const Translated A = plan.A_leads ? leader : follower.flipped();
  const Translated B = plan.A_leads ? follower : leader.flipped();
  product_.A = A.view;
  product_.B = B.view;
  rows_ = A.rows;
  inner_ = A.columns;
  columns_ = B.columns;

  if (given.mask && given.mask->matrix.entries() == 0) {
    product_.mask = {empty_matrix(type_of<bool>(), shape().nrows, shape().ncols)};
  } else if (given.mask) {
    const View mask = structure_unless_read(*given.mask, !given.mask_rule.structural);
    product_.mask = as_follower(mask, NewIndices::within(rows_), NewIndices::within(columns_)).view;
  }
  count(Counter::renumbered_products);
}

ValuesPtr RenumberedProduct::values_with_names(const Matrix& T) const {
  const BinaryOp& multiply = given_.semiring.multiply;
  const std::optional<Dimension> given = dimension_given(multiply);
  const NumberingPtr& numbering =
      given == Dimension::rows ? rows_ : (given == Dimension::inner ? inner_ : columns_);
  if (!given || !numbering) return T.values;

  const Index offset = position_of(multiply).offset;
  const std::shared_ptr<Values> values = copy_of_values(T);
  parallel_for(T.is_iso() ? 1 : T.entries(), [&](Range range) {
    const auto name = [&]<class Item>(Item* items) {
      for (Index p = range.begin; p < range.end; ++p)
        items[p] = static_cast<Item>(numbering->names[items[p] - offset] + offset);
    };
    if (T.type()->size == sizeof(uint32_t)) return name(reinterpret_cast<uint32_t*>(values->at(0)));
    name(reinterpret_cast<uint64_t*>(values->at(0)));
  });
  return values;
}

Matrix RenumberedProduct::with_names(const Matrix& result) const {
  const Shape whole{given_.A.nrows(), given_.B.ncols()};
  if (result.entries() == 0) return empty_matrix(result.type(), whole.nrows, whole.ncols);
  if (!rows_ && !columns_ && !given_.semiring.multiply.is_positional()) return result;

  const Matrix T = compressed(result);
  const ValuesPtr values = values_with_names(T);

  // With as many entries as its mask, it has the mask's pattern.
  const std::optional<View>& mask = given_.mask;
  if (mask && !given_.mask_rule.complement && !mask->transposed &&
      !mask->matrix.pattern->is_dense() && T.entries() == mask->matrix.entries())
    return {mask->matrix.pattern, values};

  return {tessera::with_names(*T.pattern, rows_.get(), columns_.get(), whole), values};
}

Matrix RenumberedProduct::sums_with_names(const Matrix& sums, Lines lines) const {
  const NumberingPtr& numbering = lines == Lines::rows ? rows_ : columns_;
  if (!numbering) return sums;

  const Matrix row = compressed(sums);
  const Shape whole{1, lines == Lines::rows ? given_.A.nrows() : given_.B.ncols()};
  return {tessera::with_names(*row.pattern, nullptr, numbering.get(), whole), row.values};
}

}  // namespace tessera
