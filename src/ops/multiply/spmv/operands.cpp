#include "ops/multiply/spmv/operands.hpp"

#include "kernels/kernel_set.hpp"
#include "ops/multiply/operands/arithmetic.hpp"
#include "plan/model/reuse.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/settings.hpp"
#include "storage/entry_walks.hpp"
#include "storage/narrow.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// Whether a term x(k) A(k,j) is the same for every j.
bool depends_on_vector_alone(const BinaryOp& multiply, const Matrix& A) {
  if (multiply.is_user()) return false;
  if (!multiply.is_positional()) return !multiply.reads_y() || A.is_iso();

  const Position position = position_of(multiply);
  return !(position.of_second && position.is_column);
}

// Whether the terms are the inner indices, in a type that holds them all.
bool gives_inner_index(const BinaryOp& multiply, Index inner) {
  if (!multiply.is_positional()) return false;

  const Position position = position_of(multiply);
  return position.of_second != position.is_column && (multiply.z->size == 8 || inner < INT32_MAX);
}

// The kernels take dense vectors, which must not dwarf the matrix.
bool fits_kernels(const Pattern& pattern) {
  const Index longer = std::max(pattern.nrows, pattern.ncols);
  return pattern.layout == Layout::sparse &&
         longer / threshold::spmv::places_per_entry <= pattern.entries() &&
         std::max(longer, pattern.entries()) <= narrow_index_limit &&
         !forced_number(Setting::index_bits);
}

void find_kernel(VectorOperands& operands) {
  const auto& [add, multiply] = operands.semiring;
  const Matrix& A = operands.A.matrix;
  const bool reads_matrix = !depends_on_vector_alone(multiply, A);

  const RegisteredKernels found = registered(add, reads_matrix ? multiply.code : Opcode::first);
  if (!found.fused) {
    operands.why_general = found.lack;
  } else if (!operands.suits_kernels) {
    operands.why_general = "the matrix is hypersparse, or its indices are 64 bits wide";
  } else {
    operands.kernel = found.fused;
    operands.why_general = "the terms are too few to pay for converting the matrix's values";
  }
}

// Whether x has an entry wherever `needed` has one. Both are dense.
bool covers(const Pattern& x, const Pattern& needed) {
  if (x.entries() < needed.entries()) return false;

  std::atomic<bool> is_covered = true;
  const auto compare = [&, own = x.flags.data(), wanted = needed.flags.data()](Range range) {
    uint8_t missing = 0;
    for (Index k = range.begin; k < range.end; ++k) missing |= wanted[k] & ~own[k];
    if (missing != 0) is_covered = false;
  };
  if (!needed.is_full()) parallel_for(x.ncols, compare, 0.1);
  return is_covered;
}

// In an element-wise operation on a row, the inner index of the product is the column.
BinaryOp on_vector(BinaryOp multiply) {
  if (multiply.code == Opcode::secondi) multiply.code = Opcode::firstj;
  if (multiply.code == Opcode::secondi1) multiply.code = Opcode::firstj1;
  return multiply;
}

}  // namespace

VectorOperands::VectorOperands(const Product& product) {
  semiring = product.semiring;
  x = by_rows(product.A);
  A = product.B;
  mask_rule = product.mask_rule;
  if (product.mask) mask = by_rows(*product.mask);
  suits_kernels = fits_kernels(*A.matrix.pattern);
  if (forced_number(Setting::arithmetic)) return;

  BinaryOp& multiply = semiring.multiply;
  multiply = simplified(multiply, x, A.matrix);
  if (is_idempotent(semiring.add)) constant = constant_result(multiply, x, A.matrix);
  takes_first_term = semiring.add.code == Opcode::min && gives_inner_index(multiply, A.nrows());
  if (!constant) find_kernel(*this);
  if (constant || !multiply.reads_y()) A.matrix = structure_of(A.matrix.pattern);
}

bool VectorOperands::stops_early() const {
  return takes_one_term() || (type() == type_of<bool>() && terminal_of(semiring.add));
}

bool VectorOperands::skips_most() const {
  return takes_one_term() ||
         (stops_early() && A.matrix.entries() / threshold::spmv::shortest_skipped_row > A.ncols());
}

bool VectorOperands::meets_every_entry() const {
  const Pattern& row = *x.pattern;
  if (row.entries() == row.ncols) return true;
  if (!row.is_dense() || row.entries() < row.ncols / threshold::spmv::sparsest_vector) return false;

  // Finding the columns in use costs as much as a product, so it waits for the second.
  const Pattern& stored = *A.matrix.pattern;
  if (A.transposed && !has_filled_columns(stored) &&
      !is_due(stored.form(FormKind::filled_columns), 1, 2, stored.ncols))
    return false;
  return covers(row, *(A.transposed ? filled_columns(stored) : filled_rows(stored)));
}

bool VectorOperands::allows_most() const {
  if (!mask) return true;

  const Index places = A.ncols();
  const Index entries = mask->entries();
  return (mask_rule.complement ? places - entries : entries) >=
         places / threshold::spmv::sparsest_mask;
}

size_t VectorOperands::converted_size() const {
  const bool is_ready = !kernel->reads_y() || is_kernel_ready(A.matrix.type(), type());
  return is_ready ? 0 : kernel_type(type())->size;
}

Matrix VectorOperands::kernel_factors() const {
  const BinaryOp& multiply = semiring.multiply;
  if (!kernel->reads_x()) return structure_of(x.pattern);
  if (kernel->reads_y()) return in_kernel_type(x, type());

  Formula formula(x.shape());
  const Term entry = formula.fill(Region::whole(x.shape()), A.matrix.iso_value(A.matrix.type()));
  const Term terms = formula.apply(on_vector(multiply), formula.leaf(x), entry);
  return build(formula, formula.cast(terms, kernel_type(type())));
}

VectorOperands VectorOperands::unfused(Index terms) const {
  VectorOperands own = *this;
  if (constant) return own;

  own.loops = choose_loops(semiring, [=] { return static_cast<double>(terms); });
  if (!takes_one_term()) explain_unfused(semiring, own.loops, why_general);
  return own;
}

Matrix VectorOperands::masked(const Matrix& row) const {
  if (!mask) return row;

  Formula formula(shape());
  const Term entries = formula.leaf(row);
  return build(formula,
               MaskTerm(formula, formula.leaf(*mask), mask_rule).allowed(formula, entries));
}

}  // namespace tessera
