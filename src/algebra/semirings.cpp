#include "algebra/semirings.hpp"

#include <algorithm>

namespace tessera {
namespace {

struct Entry {
  Opcode add;
  Opcode multiply;
  std::optional<FusedSemiring> spgemm;
  std::optional<SpmvSemiring> spmv = {};
  std::optional<PathKind> path = {};
};

constexpr Entry entries[] = {
    {Opcode::plus, Opcode::times, FusedSemiring::plus_times, SpmvSemiring::plus_times},
    {Opcode::plus, Opcode::first, FusedSemiring::plus_first, SpmvSemiring::plus},
    {Opcode::plus, Opcode::second, FusedSemiring::plus_second},
    {Opcode::min, Opcode::plus, FusedSemiring::min_plus, SpmvSemiring::min_plus,
     PathKind::shortest},
    {Opcode::min, Opcode::first, FusedSemiring::min_first, SpmvSemiring::min,
     PathKind::lowest_label},
    {Opcode::min, Opcode::second, FusedSemiring::min_second},
    {Opcode::max, Opcode::min, FusedSemiring::max_min, SpmvSemiring::max_min, PathKind::widest},
    {Opcode::max, Opcode::first, std::nullopt, SpmvSemiring::max},
    {Opcode::any, Opcode::first, FusedSemiring::any_first, SpmvSemiring::min},
    {Opcode::any, Opcode::second, FusedSemiring::any_second},
};

std::optional<FusedType> fused_type(const BinaryOp& add) {
  const bool ignores_sign = add.code == Opcode::plus || add.code == Opcode::any;
  switch (add.z->code) {
    case TypeCode::uint32: return ignores_sign ? std::optional(FusedType::int32) : std::nullopt;
    case TypeCode::uint64: return ignores_sign ? std::optional(FusedType::int64) : std::nullopt;
    case TypeCode::int32: return FusedType::int32;
    case TypeCode::int64: return FusedType::int64;
    case TypeCode::fp32: return FusedType::fp32;
    case TypeCode::fp64: return FusedType::fp64;
    default: return std::nullopt;
  }
}

}  // namespace

RegisteredKernels registered(const BinaryOp& add, Opcode multiply) {
  RegisteredKernels found;
  found.lack = add.is_user() || multiply >= Opcode::user
                   ? "a user's operator is called for each term"
                   : "no kernel has these two operators";

  const Entry* entry = std::ranges::find_if(entries, [&](const Entry& known) {
    return known.add == add.code && known.multiply == multiply;
  });
  if (entry == std::end(entries)) return found;

  const TypeCode code = add.z->code;
  if (code >= TypeCode::int8 && code <= TypeCode::fp64) found.path = entry->path;

  found.type = fused_type(add);
  if (found.type) {
    found.spgemm = entry->spgemm;
    if (entry->spmv) found.spmv = {*entry->spmv, *found.type};
    found.has_tiles = entry->spgemm == FusedSemiring::plus_times && code >= TypeCode::fp32;
    return found;
  }

  found.lack = "the kernels of these operators are for other types";
  if (multiply == Opcode::first && (code == TypeCode::uint32 || code == TypeCode::uint64)) {
    found.spmv = {*entry->spmv, code == TypeCode::uint32 ? FusedType::int32 : FusedType::int64,
                  true};
  }
  return found;
}

}  // namespace tessera
