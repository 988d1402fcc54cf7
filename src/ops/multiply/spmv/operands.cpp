#include "ops/multiply/spmv/operands.hpp"

#include "kernels/kernel_set.hpp"
#include "ops/multiply/operands/arithmetic.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/settings.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

struct KernelEntry {
  Opcode add;
  Opcode multiply;
  SpmvSemiring kernel;
};

constexpr KernelEntry kernel_entries[] = {
    {Opcode::plus, Opcode::first, SpmvSemiring::plus},
    {Opcode::min, Opcode::first, SpmvSemiring::min},
    {Opcode::any, Opcode::first, SpmvSemiring::min},
    {Opcode::max, Opcode::first, SpmvSemiring::max},
    {Opcode::plus, Opcode::times, SpmvSemiring::plus_times},
    {Opcode::min, Opcode::plus, SpmvSemiring::min_plus},
    {Opcode::max, Opcode::min, SpmvSemiring::max_min},
};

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

std::optional<SpmvKind> kernel_for(const Semiring& semiring, const Matrix& A) {
  const auto& [add, multiply] = semiring;
  const bool reads_matrix = !depends_on_vector_alone(multiply, A);
  if (!suits_kernels(*A.pattern) || (reads_matrix && A.type() != add.z)) return {};
  if (!reads_matrix) return spmv_kind(add, Opcode::first);

  // `second` is `times` or `plus` with a vector that changes nothing.
  const Opcode neutral = add.code == Opcode::plus ? Opcode::times : Opcode::plus;
  return spmv_kind(add, multiply.code == Opcode::second ? neutral : multiply.code);
}

// In an element-wise operation on a row, the inner index of the product is the column.
BinaryOp on_vector(BinaryOp multiply) {
  if (multiply.code == Opcode::secondi) multiply.code = Opcode::firstj;
  if (multiply.code == Opcode::secondi1) multiply.code = Opcode::firstj1;
  return multiply;
}

}  // namespace

std::optional<SpmvKind> spmv_kind(const BinaryOp& add, Opcode multiply) {
  const auto type = fused_type(add);
  const bool is_unsigned = add.z == type_of<uint32_t>() || add.z == type_of<uint64_t>();

  for (const KernelEntry& entry : kernel_entries) {
    if (entry.add != add.code || entry.multiply != multiply) continue;
    if (type) return SpmvKind{entry.kernel, *type};
    if (is_unsigned && multiply == Opcode::first)
      return SpmvKind{entry.kernel, add.z->size == 4 ? FusedType::int32 : FusedType::int64, true};
  }
  return {};
}

VectorOperands::VectorOperands(const Product& given) {
  const Product product = given.A.nrows() == 1 ? given : transposed(given);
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
  if (!constant) kernel = kernel_for(semiring, A.matrix);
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
