#include "ops/multiply/operands/arithmetic.hpp"

#include "kernels/block/binary.hpp"
#include "plan/model/choice.hpp"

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

void try_to_fuse(Arithmetic& arithmetic, const Matrix& A, const Matrix& B) {
  const BinaryOp& multiply = arithmetic.semiring.multiply;
  const RegisteredKernels found = registered(arithmetic.semiring);
  const auto is_plain = [&](const Matrix& X) {
    return !X.is_iso() && X.type() == arithmetic.type();
  };

  if (!found.spgemm) {
    arithmetic.why_general = found.lack;
  } else if ((multiply.reads_x() && !is_plain(A)) || (multiply.reads_y() && !is_plain(B))) {
    arithmetic.why_general = "an operand is iso, or has to be cast";
  } else {
    arithmetic.path = Arithmetic::Path::fused;
    arithmetic.fused = {*found.spgemm, *found.type, false};
  }
}

}  // namespace

BinaryOp simplified(BinaryOp multiply, const Matrix& A, const Matrix& B) {
  if (multiply.code != Opcode::times || !is_real_number(multiply.z)) return multiply;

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

Arithmetic choose_arithmetic(const Semiring& semiring, const View& A, const Matrix& B) {
  Arithmetic arithmetic;
  arithmetic.semiring = semiring;
  arithmetic.sum_type = semiring.add.z;
  if (forced_number(Setting::arithmetic)) return arithmetic;

  arithmetic.semiring.multiply = simplified(semiring.multiply, A.matrix, B);
  arithmetic.term = constant_result(arithmetic.semiring.multiply, A.matrix, B);

  if (!arithmetic.term) {
    try_to_fuse(arithmetic, A.matrix, B);
  } else if (is_idempotent(semiring.add)) {
    arithmetic.path = Arithmetic::Path::constant;
  } else if (semiring.add.code == Opcode::plus && is_real_number(semiring.add.z)) {
    arithmetic.path = Arithmetic::Path::counted;
  }

  // An entry has at most a term for each entry in its row of A.
  if (arithmetic.counts_only()) {
    arithmetic.sum_type =
        counter_for(A.transposed ? A.matrix.pattern->lines() : A.matrix.pattern->longest_row());
  }
  return arithmetic;
}

void explain_block_tier(const char* why) {
  if (!explaining()) return;

  explain_choice(setting_name(Setting::arithmetic), "general", why);
  explain("  the slower block tier runs: terms are gathered, multiplied and added 256 at a time");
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
                 arithmetic.fused.narrowed
                     ? "there is a kernel for this semiring and type; the values fit in bytes"
                     : "there is a kernel for this semiring and type");
    case Arithmetic::Path::general: return explain_block_tier(arithmetic.why_general);
  }
}

}  // namespace tessera
