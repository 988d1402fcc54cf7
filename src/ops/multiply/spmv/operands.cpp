#include "ops/multiply/spmv/operands.hpp"

#include "kernels/kernel_set.hpp"
#include "ops/multiply/operands/arithmetic.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/settings.hpp"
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
bool suits_kernels(const Pattern& pattern) {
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

  // `second` is `times` or `plus` with a vector that changes nothing.
  Opcode code = reads_matrix ? multiply.code : Opcode::first;
  if (code == Opcode::second) code = add.code == Opcode::plus ? Opcode::times : Opcode::plus;

  const RegisteredKernels found = registered(add, code);
  if (!found.spmv) {
    operands.why_general = found.lack;
  } else if (reads_matrix && A.type() != add.z) {
    operands.why_general = "the matrix has to be cast";
  } else if (!suits_kernels(*A.pattern)) {
    operands.why_general = "the matrix is hypersparse, or its indices are 64 bits wide";
  } else {
    operands.kernel = found.spmv;
  }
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

Matrix VectorOperands::kernel_factors() const {
  const BinaryOp& multiply = semiring.multiply;
  if (kernel->reads_matrix() && !multiply.reads_x()) {
    const double neutral = kernel->semiring == SpmvSemiring::plus_times ? 1 : -0.0;
    return {x.pattern, iso_values(Value::of(neutral).as(type()))};
  }
  if (kernel->reads_matrix()) return cast(x, type());

  Formula formula(x.shape());
  const Term entry = formula.fill(Region::whole(x.shape()), A.matrix.iso_value(A.matrix.type()));
  return build(formula, formula.apply(on_vector(multiply), formula.leaf(x), entry));
}

Matrix VectorOperands::masked(const Matrix& row) const {
  if (!mask) return row;

  Formula formula(shape());
  const Term entries = formula.leaf(row);
  return build(formula,
               MaskTerm(formula, formula.leaf(*mask), mask_rule).allowed(formula, entries));
}

}  // namespace tessera
