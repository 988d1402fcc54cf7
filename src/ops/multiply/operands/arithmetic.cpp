#include "ops/multiply/operands/arithmetic.hpp"

#include "compiled/loops.hpp"
#include "kernels/block/binary.hpp"
#include "kernels/block/direct.hpp"
#include "ops/ewise/results.hpp"
#include "plan/model/choice.hpp"
#include "plan/thresholds/products.hpp"
#include "storage/narrow.hpp"

namespace tessera {
namespace {

bool is_real_number(const Type* type) {
  return type->code > TypeCode::boolean && type->code <= TypeCode::fp64;
}

bool is_one(const Value& value) {
  return value.has_bits(Value::of(1).as(value.type()).data());
}

const Type* counter_for(Index most) {
  if (most <= UINT8_MAX) return type_of<uint8_t>();
  if (most <= UINT16_MAX) return type_of<uint16_t>();
  return most <= UINT32_MAX ? type_of<uint32_t>() : type_of<uint64_t>();
}

// With an iso operand, a term depends on the other alone. So the multiply is applied to that, once
// for each of its entries.
Matrix with_multiply_applied(const BinaryOp& multiply, const Matrix& A, const Matrix& B) {
  const Matrix& varied = A.is_iso() ? B : A;
  Formula formula(varied.shape());
  const auto term_of = [&](const Matrix& X) {
    return X.is_iso() ? formula.fill(Region::whole(formula.shape()), X.iso_value(X.type()))
                      : formula.leaf(X);
  };

  const Term x = term_of(A);
  const Term y = term_of(B);
  return expanded(build(formula, formula.apply(multiply, x, y)));
}

// Most matrices of bools are patterns, though they may have been given a value for each entry.
Matrix iso_if_all_true(const Matrix& X, TermCount terms) {
  if (X.is_iso() || X.type() != type_of<bool>() || X.pattern->is_dense()) return X;

  const auto entries = static_cast<double>(X.entries());
  if (entries == 0 || entries > threshold::spgemm::bools_per_term * terms()) return X;
  if (std::memchr(X.values->at(0), 0, X.entries()) != nullptr) return X;
  return structure_of(X.pattern);
}

Matrix negated(const Matrix& X, const Type* type) {
  Formula formula(X.shape());
  const Term values = formula.cast(formula.leaf(X), type);
  return build(formula, formula.apply(builtin_unary_op(UnaryOpcode::ainv, type->code), values));
}

void try_to_fuse(Arithmetic& arithmetic, Matrix& A, Matrix& B, TermCount terms) {
  BinaryOp& multiply = arithmetic.semiring.multiply;
  const Type* type = arithmetic.type();
  const bool is_scaling =
      !multiply.is_user() && multiply.reads_x() && multiply.reads_y() && A.is_iso() != B.is_iso();
  Opcode code = !is_scaling ? multiply.code : A.is_iso() ? Opcode::second : Opcode::first;

  // A difference is a sum with one operand negated.
  Matrix* subtracted = nullptr;
  if ((code == Opcode::minus || code == Opcode::rminus) && is_real_number(type)) {
    subtracted = (code == Opcode::minus) != multiply.swapped ? &B : &A;
    code = Opcode::plus;
  }

  const RegisteredKernels found = registered(arithmetic.semiring.add, code);
  arithmetic.why_general = found.lack;
  if (!found.fused) return;

  const auto to_convert = [&](const Matrix& X, bool is_read) {
    const bool is_ready =
        !is_scaling && &X != subtracted && !X.is_iso() && is_kernel_ready(X.type(), type);
    return is_read && !is_ready ? static_cast<double>(X.entries()) : 0;
  };
  const FusedKind& kind = *found.fused;
  const double conversions = to_convert(A, kind.reads_x()) + to_convert(B, kind.reads_y());
  arithmetic.why_general = "the terms are too few to pay for converting the operands' values";
  if (conversions > 0 && conversions > threshold::spgemm::conversions_per_term * terms()) return;

  if (is_scaling) (A.is_iso() ? B : A) = with_multiply_applied(multiply, A, B);
  if (subtracted != nullptr) *subtracted = negated(*subtracted, type);
  if (code != multiply.code || is_scaling) multiply = builtin_op(code, type->code);

  const bool are_same = kind.reads_x() && A.values == B.values && A.pattern == B.pattern;
  if (kind.reads_x()) A = expanded(in_kernel_type(A, type));
  if (kind.reads_y()) B = are_same ? A : expanded(in_kernel_type(B, type));
  arithmetic.path = Arithmetic::Path::fused;
  arithmetic.fused = kind;
}

}  // namespace

BinaryOp simplified(BinaryOp multiply, const Matrix& A, const Matrix& B) {
  if (multiply.code != Opcode::times || !is_real_number(multiply.z) ||
      forced_number(Setting::arithmetic))
    return multiply;

  if (A.is_iso() && is_one(A.iso_value(multiply.x))) {
    multiply.code = Opcode::second;
  } else if (B.is_iso() && is_one(B.iso_value(multiply.y))) {
    multiply.code = Opcode::first;
  }
  return multiply;
}

void Arithmetic::values_of_counts(void* values, const void* counts, size_t n) const {
  const size_t size = type()->size;
  if (path == Path::constant) return fill(values, term->data(), size, n);

  cast(values, type(), counts, sum_type, n);
  if (is_one(*term)) return;

  Block factors(type());
  fill(factors.data(), term->data(), size, block_size);
  for (size_t done = 0; done < n; done += block_size) {
    void* block = item_at(values, done, size);
    map(builtin_op(Opcode::times, type()->code), block, block, factors.data(),
        std::min(block_size, n - done));
  }
}

Arithmetic choose_arithmetic(const Semiring& semiring, Matrix& A, Matrix& B, TermCount terms) {
  Arithmetic arithmetic;
  arithmetic.semiring = semiring;
  arithmetic.sum_type = semiring.add.z;

  if (!forced_number(Setting::arithmetic)) {
    if (semiring.multiply.reads_x()) A = iso_if_all_true(A, terms);
    if (semiring.multiply.reads_y()) B = iso_if_all_true(B, terms);
    arithmetic.term = constant_result(semiring.multiply, A, B);

    if (arithmetic.term && is_idempotent(semiring.add)) {
      arithmetic.path = Arithmetic::Path::constant;
    } else if (arithmetic.term && semiring.add.code == Opcode::plus &&
               is_real_number(semiring.add.z)) {
      arithmetic.path = Arithmetic::Path::counted;
    } else {
      try_to_fuse(arithmetic, A, B, terms);
    }
  }

  // An entry has at most a term for each entry in its row of A.
  if (arithmetic.counts_only()) arithmetic.sum_type = counter_for(A.pattern->longest_row());
  if (arithmetic.path == Arithmetic::Path::general)
    arithmetic.loops = choose_loops(arithmetic.semiring, terms);
  return arithmetic;
}

bool has_direct_loops(const Semiring& semiring) {
  if (semiring.add.is_user() || semiring.multiply.is_user() ||
      is_forced(Setting::compile, When::always))
    return is_callable(semiring);
  return !forced_number(Setting::arithmetic) && inlined_loops(semiring) != nullptr;
}

const GB_Loops* choose_loops(const Semiring& semiring, TermCount terms) {
  if (!has_direct_loops(semiring)) return nullptr;
  if (const GB_Loops* compiled = compiled_loops(semiring, terms)) return compiled;

  const GB_Loops* inlined = inlined_loops(semiring);
  return inlined != nullptr ? inlined : &calling_loops();
}

void explain_unfused(const Semiring& semiring, const GB_Loops* loops, const char* why) {
  if (!explaining()) return;

  const char* name = setting_name(Setting::arithmetic);
  if (loops != nullptr && loops == inlined_loops(semiring))
    return explain_choice(name, "fused", "this semiring has direct loops of its own");
  if (loops != nullptr && loops != &calling_loops())
    return explain_choice(name, "compiled", "the loops were compiled around the operators' text");

  explain_choice(name, "general", why);
  explain(
      loops != nullptr
          ? "  the slower block tier runs: the two operators are called for each term"
          : "  the slower block tier runs: terms are gathered, multiplied and added 256 at a time");
}

void explain_arithmetic(const Arithmetic& arithmetic) {
  const auto say = [](const char* path, const char* reason) {
    explain_choice(setting_name(Setting::arithmetic), path, reason);
  };

  switch (arithmetic.path) {
    case Arithmetic::Path::constant: return say("constant", "every entry has the same value");
    case Arithmetic::Path::counted:
      return say("counted", "every term is the same, so no value is read");
    case Arithmetic::Path::fused:
      return say("fused",
                 arithmetic.is_narrowed
                     ? "there is a kernel for this semiring and type; the values fit in bytes"
                     : "there is a kernel for this semiring and type");
    case Arithmetic::Path::general:
      return explain_unfused(arithmetic.semiring, arithmetic.loops, arithmetic.why_general);
  }
}

}  // namespace tessera
