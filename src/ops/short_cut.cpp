#include "ops/short_cut.hpp"

#include "kernels/block/binary.hpp"
#include "kernels/block/unary.hpp"
#include "ops/ewise/short_list.hpp"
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

std::optional<Matrix> try_aligned(const Task& task, const Spares& spare) {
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

  const Sole<Values>* donor = spare_for(spare, how.type, n);
  const Sole<Values> values = donor != nullptr ? *donor : Sole(share<Values>(how.type, n));
  count(Counter::overwrites, donor != nullptr);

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

bool is_short(const Argument& X) {
  return !X.task && !X.transposed && !X.matrix.pattern->is_dense() &&
         X.matrix.entries() <= most_entries && X.matrix.type()->code != TypeCode::user;
}

bool joins_values(const BinaryOp& op, const Type* type) {
  return !op.is_user() && !op.reads_position() && op.is_closed_on(type);
}

// Whether lists can give T, in the output's type, without a cast.
bool suits_lists(const Task& task, const Type* type) {
  const Arguments<Argument>& in = task.arguments;
  const auto is_combined = [&](const Combine& combine) {
    const BinaryOp& op = combine.op;
    if (combine.stand_ins || in.A->matrix.type() != op.x || in.B->matrix.type() != op.y)
      return false;
    if (combine.coverage == Coverage::either) return joins_values(op, type);
    return !op.is_user() && !op.reads_position() && op.z == type;
  };
  const auto is_selected = [&](const Select& select) {
    const IndexOp& op = select.test.op;
    return !op.is_user() && op.z == type_of<bool>() && in.A->matrix.type() == type &&
           (op.x == nullptr || op.x == type);
  };

  // Without a write-back, these two keep the pattern of A as it is.
  const auto is_applied = [&](const Apply& apply) {
    const UnaryOp& op = apply.op;
    return (in.mask || in.old) && !op.is_user() && op.reads_x() && in.A->matrix.type() == op.x &&
           op.z == type;
  };
  const auto is_copied = [&](const Copy& /*copy*/) {
    return (in.mask || in.old) && in.A->matrix.type() == type;
  };

  return std::visit(Overloaded{is_combined, is_selected, is_applied, is_copied,
                               [](const auto& /*other*/) { return false; }},
                    task.operation.computation);
}

ShortList list_of(const Task& task, ShortLists& lists) {
  const Computation& computation = task.operation.computation;
  const ShortList A = lists.of(task.arguments.A->matrix);

  if (const auto* apply = std::get_if<Apply>(&computation)) return lists.apply(apply->op, A);
  if (const auto* select = std::get_if<Select>(&computation)) return lists.select(select->test, A);

  const auto* combine = std::get_if<Combine>(&computation);
  if (combine == nullptr) return A;

  const ShortList B = lists.of(task.arguments.B->matrix);
  return combine->coverage == Coverage::both ? lists.intersect(combine->op, A, B)
                                             : lists.unite(&combine->op, A, B);
}

std::optional<Matrix> try_merges(const Task& task, const Spares& spare) {
  const WriteBack& how = task.operation.write_back;
  const Arguments<Argument>& in = task.arguments;

  bool applies = !how.region && !how.scope && ShortLists::suits(how.shape);
  in.for_each([&](const Argument& X) { applies = applies && is_short(X); });
  if (!applies || !suits_lists(task, how.type)) return std::nullopt;
  if (in.old &&
      (in.old->matrix.type() != how.type || (how.accum && !joins_values(*how.accum, how.type))))
    return std::nullopt;

  ShortLists lists(how.shape);
  ShortList written = list_of(task, lists);

  std::optional<ShortList> mask;
  if (in.mask) {
    mask = lists.of(in.mask->matrix);
    if (!how.mask.structural) mask = lists.truths(*mask);
    written = ShortLists::where(written, *mask, !how.mask.complement);
  }
  if (!in.old) return lists.build(written, in.A->matrix, how.layouts, spare);

  // Old entries go where T's absence is written, and where `replace` clears.
  ShortList survivors = lists.of(in.old->matrix);
  if (mask && !how.accum) survivors = ShortLists::where(survivors, *mask, how.mask.complement);
  if (mask && how.replace) survivors = ShortLists::where(survivors, *mask, !how.mask.complement);

  if (how.accum) {
    written = lists.unite(&*how.accum, survivors, written);
  } else if (mask) {
    written = lists.unite(nullptr, written, survivors);
  }
  return lists.build(written, in.old->matrix, how.layouts, spare);
}

}  // namespace

std::optional<Matrix> try_short_cut(const Task& task, const Spares& spare) {
  if (!task.operation.is_elementwise()) return std::nullopt;

  std::optional<Matrix> result = try_aligned(task, spare);
  if (!result) result = try_merges(task, spare);
  return result;
}

}  // namespace tessera
