#include "algebra/semirings.hpp"

namespace tessera {
namespace {

// The operator on numbers of one bit that does what this one does on bools.
Opcode on_one_bit(Opcode code) {
  switch (code) {
    case Opcode::lor:
    case Opcode::plus: return Opcode::max;
    case Opcode::land:
    case Opcode::times: return Opcode::min;
    case Opcode::lxor: return Opcode::plus;
    default: return code;
  }
}

std::optional<FusedAdd> fused_add(Opcode code) {
  switch (code) {
    case Opcode::eq:  // a sum of the complements
    case Opcode::plus: return FusedAdd::plus;
    case Opcode::min:
    case Opcode::max: return FusedAdd::min;
    case Opcode::any: return FusedAdd::any;
    case Opcode::bor:
    case Opcode::band: return FusedAdd::bor;
    default: return std::nullopt;
  }
}

std::optional<FusedMultiply> fused_multiply(Opcode code) {
  switch (code) {
    case Opcode::first: return FusedMultiply::first;
    case Opcode::any:
    case Opcode::second: return FusedMultiply::second;
    case Opcode::times: return FusedMultiply::times;
    case Opcode::plus: return FusedMultiply::plus;
    case Opcode::min:
    case Opcode::max: return FusedMultiply::min;
    case Opcode::bor:
    case Opcode::band: return FusedMultiply::band;
    default: return std::nullopt;
  }
}

FusedType fused_type(const Type* type) {
  if (type->code == TypeCode::fp32) return FusedType::fp32;
  if (type->code == TypeCode::fp64) return FusedType::fp64;
  return type->size == sizeof(int64_t) ? FusedType::int64 : FusedType::int32;
}

Coding coding_of(Opcode add, Opcode multiply, const Type* type) {
  const bool is_unsigned = visit_type(type, []<class T>(T) { return std::is_unsigned_v<T>; });
  const int bits = type->code == TypeCode::boolean ? 1 : 8 * static_cast<int>(type->size);
  const int64_t top_bit = bits == 64 ? INT64_MIN : INT32_MIN;
  const int64_t to_signed = is_unsigned ? top_bit : 0;

  // What makes the operator the min of signed numbers.
  const auto flip_for = [](Opcode code, int64_t order) -> int64_t {
    if (code == Opcode::min) return order;
    return code == Opcode::max ? ~order : 0;
  };

  Coding coding;
  coding.shift = std::max(32 - bits, 0);
  coding.factor_flip =
      multiply == Opcode::bor ? ~0 : flip_for(multiply, coding.shift > 0 ? 0 : to_signed);
  coding.sum_flip = add == Opcode::band ? ~0 : flip_for(add, to_signed);
  if (add == Opcode::eq) coding.sum_flip = top_bit;
  coding.term_flip = (coding.factor_flip << coding.shift) ^ coding.sum_flip;
  return coding;
}

std::optional<PathKind> path_of(Opcode add, Opcode multiply) {
  if (add == Opcode::min && multiply == Opcode::plus) return PathKind::shortest;
  if (add == Opcode::min && multiply == Opcode::first) return PathKind::lowest_label;
  if (add == Opcode::max && multiply == Opcode::min) return PathKind::widest;
  return std::nullopt;
}

}  // namespace

RegisteredKernels registered(const BinaryOp& monoid, Opcode multiply) {
  const Type* type = monoid.z;
  Opcode add = monoid.code;

  RegisteredKernels found;
  found.lack = monoid.is_user() || multiply >= Opcode::user
                   ? "a user's operator is called for each term"
                   : "no kernel has these two operators on this type";
  if (type->code > TypeCode::fp64) return found;

  if (type->code == TypeCode::boolean) {
    add = on_one_bit(add);
    multiply = on_one_bit(multiply);
  } else {
    found.path = path_of(add, multiply);
  }

  const auto fused_sum = fused_add(add);
  const auto fused_term = fused_multiply(multiply);
  if (!fused_sum || !fused_term) return found;

  const bool only_copies = *fused_term <= FusedMultiply::second;
  if (!only_copies && (fused_sum == FusedAdd::bor) != (fused_term == FusedMultiply::band))
    return found;

  // Any term will do, so the least does.
  if (add == Opcode::any && !only_copies) add = Opcode::min;

  found.fused = {*fused_add(add), *fused_term, fused_type(type), coding_of(add, multiply, type)};
  found.has_tiles =
      add == Opcode::plus && multiply == Opcode::times && type->code >= TypeCode::fp32;
  return found;
}

}  // namespace tessera
