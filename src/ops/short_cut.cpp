#include "ops/short_cut.hpp"

#include "kernels/block/binary.hpp"
#include "kernels/block/unary.hpp"
#include "plan/thresholds/ewise.hpp"
#include "runtime/counters.hpp"

namespace tessera {
namespace {

constexpr Index most_entries = threshold::formula::most_in_short_cut;

// For the values of any built-in type.
struct alignas(cache_line) Items {
  std::byte bytes[most_entries * sizeof(std::complex<double>)];
};

bool is_matrix_of(const std::optional<Argument>& X, const Type* type) {
  return !X->task && !X->transposed && X->matrix.type() == type;
}

bool is_plain(const BinaryOp& op) {
  return !op.is_user() && op.reads_x() && op.reads_y();
}

// Whether it has the pattern's entries; or if `may_cover`, one value at those and all others.
bool lines_up(const Matrix& X, const Pattern& pattern, bool may_cover) {
  if (X.pattern.get() == &pattern) return true;
  return X.pattern->is_full() && (pattern.is_full() || (may_cover && X.is_iso()));
}

const void* values_of(const Matrix& X, Index n, Items& room) {
  if (!X.is_iso()) return X.values->at(0);

  fill(room.bytes, X.values->at(0), X.type()->size, n);
  return room.bytes;
}

// The operand that gives T its pattern, if the short cut can work out T. It is not iso.
const Matrix* leading_operand(const Task& task, const Type* type) {
  const Arguments<Argument>& in = task.arguments;
  if (const auto* apply = std::get_if<Apply>(&task.operation.computation)) {
    const UnaryOp& op = apply->op;
    const bool applies = !op.is_user() && op.reads_x() && op.code != UnaryOpcode::identity &&
                         op.z == type && is_matrix_of(in.A, op.x) && !in.A->matrix.is_iso();
    return applies ? &in.A->matrix : nullptr;
  }

  const auto* combine = std::get_if<Combine>(&task.operation.computation);
  if (combine == nullptr || !is_plain(combine->op) || combine->op.z != type ||
      !is_matrix_of(in.A, combine->op.x) || !is_matrix_of(in.B, combine->op.y))
    return nullptr;

  const Matrix& lead = (in.A->matrix.is_iso() ? in.B : in.A)->matrix;
  const Matrix& other = (in.A->matrix.is_iso() ? in.A : in.B)->matrix;
  const bool applies =
      !lead.is_iso() && lines_up(other, *lead.pattern, combine->coverage == Coverage::both);
  return applies ? &lead : nullptr;
}

void compute(const Task& task, void* z, Index n) {
  const Arguments<Argument>& in = task.arguments;
  if (const auto* apply = std::get_if<Apply>(&task.operation.computation))
    return map(apply->op, z, in.A->matrix.values->at(0), n);

  Items constant;
  map(std::get<Combine>(task.operation.computation).op, z, values_of(in.A->matrix, n, constant),
      values_of(in.B->matrix, n, constant), n);
}

}  // namespace

std::optional<Matrix> try_short_cut(const Task& task, const Spares& spare) {
  const WriteBack& how = task.operation.write_back;
  const std::optional<Argument>& old = task.arguments.old;
  const Matrix* lead = task.arguments.mask ? nullptr : leading_operand(task, how.type);
  if (lead == nullptr) return std::nullopt;

  const Pattern& pattern = *lead->pattern;
  const Index n = pattern.entries();
  if (n == 0 || n > most_entries || n < pattern.positions() ||
      best_layout(pattern, how.layouts) != pattern.layout)
    return std::nullopt;

  const std::optional<BinaryOp>& accum = how.accum;
  if (old && !(is_plain(*accum) && accum->z == how.type && accum->y == how.type &&
               is_matrix_of(old, accum->x) && lines_up(old->matrix, pattern, false)))
    return std::nullopt;

  const auto donor = std::ranges::find_if(spare, [&](const SpareValues& own) {
    return own.values->type == how.type && own.positions == n;
  });
  const Sole<Values> values =
      donor != spare.end() ? donor->values : Sole(share<Values>(how.type, n));
  count(Counter::overwrites, donor != spare.end());

  // The array may be an operand's, and only a binary operator works in place.
  Items T;
  Items constant;
  void* const z = values.write().at(0);
  compute(task, T.bytes, n);
  if (old) {
    map(*accum, z, values_of(old->matrix, n, constant), T.bytes, n);
  } else {
    std::memcpy(z, T.bytes, n * how.type->size);
  }
  return Matrix{lead->pattern, values.shared()};
}

}  // namespace tessera
