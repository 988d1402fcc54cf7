#include "ops/ewise/short_list.hpp"

#include <bit>

#include "kernels/block/binary.hpp"
#include "kernels/block/indexed.hpp"
#include "kernels/block/unary.hpp"
#include "runtime/counters.hpp"
#include "storage/assembly.hpp"

// The merges have no branches, as which list comes next cannot be predicted.

namespace tessera {
namespace {

using Entry = ShortList::Entry;

ShortList ended(ShortList x, Index size) {
  x.size = size;
  x.entries[size].place = absent;
  return x;
}

ShortList flagged(ShortList x, const std::byte* flags) {
  Index n = 0;
  for (Index k = 0; k < x.size; ++k) {
    x.entries[n] = x.entries[k];
    n += flags[k] != std::byte{0};
  }
  return ended(x, n);
}

// At values that lie side by side, or at the one of an iso list.
void point_at(const ShortList& x, const std::byte* values) {
  const size_t stride = x.is_iso ? 0 : x.type->size;
  Entry* const entries = x.entries;
  for (Index k = 0, n = x.size; k < n; ++k) entries[k].value = values + k * stride;
}

void gather_values(std::byte* to, const Entry* entries, Index count, size_t item_size) {
  with_item_size(item_size, [=](auto size) {
    for (Index k = 0; k < count; ++k) std::memcpy(item_at(to, k, size), entries[k].value, size);
  });
}

bool is_iso_like(const ShortList& x, const ShortList& other) {
  return x.is_iso && std::memcmp(x.entries->value, other.entries->value, x.type->size) == 0;
}

}  // namespace

const Sole<Values>* spare_for(const Spares& spare, const Type* type, Index positions) {
  const auto donor = std::ranges::find_if(spare, [&](const SpareValues& own) {
    return own.values->type == type && own.positions == positions;
  });
  return donor != spare.end() ? &donor->values : nullptr;
}

ShortLists::ShortLists(Shape shape)
    : shape_(shape), column_bits_(static_cast<int>(std::bit_width(shape.ncols))) {
  rooms_.reserve(16);
}

bool ShortLists::suits(Shape shape) {
  return std::bit_width(shape.nrows) + std::bit_width(shape.ncols) < 64;
}

template <class Item>
Item* ShortLists::take(Index count) {
  return reinterpret_cast<Item*>(rooms_.emplace_back(count * sizeof(Item)).data());
}

template <class Visitor>
void ShortLists::for_each_place(const Pattern& pattern, const Visitor& visit) const {
  const Index n = pattern.entries();
  const int bits = column_bits_;

  pattern.columns.visit([&](const auto* columns) {
    if (pattern.nrows == 1) {
      for (Index p = 0; p < n; ++p) visit(p, columns[p]);
      return;
    }

    Index lines[block_size];
    pattern.find_lines({0, n}, lines);
    for (Index p = 0; p < n; ++p) visit(p, pattern.row_of_line(lines[p]) << bits | columns[p]);
  });
}

ShortList ShortLists::of(const Matrix& A) {
  auto* const entries = take<Entry>(A.entries() + 1);
  const std::byte* const values = A.values->at(0);
  const size_t stride = A.is_iso() ? 0 : A.type()->size;

  for_each_place(*A.pattern, [=](Index p, Index place) {
    entries[p] = {place, values + p * stride};
  });
  return ended({entries, 0, A.type(), A.is_iso()}, A.entries());
}

const std::byte* ShortLists::values_of(const ShortList& x, Index count) {
  auto* const values = take<std::byte>(count * x.type->size);
  gather_values(values, x.entries, count, x.type->size);
  return values;
}

ShortList ShortLists::apply(const UnaryOp& op, ShortList x) {
  const Index n = x.is_iso ? std::min<Index>(x.size, 1) : x.size;
  auto* const z = take<std::byte>(n * op.z->size);
  map(op, z, values_of(x, n), n);

  x.type = op.z;
  point_at(x, z);
  return x;
}

ShortList ShortLists::select(const BoundIndexOp& test, ShortList x) {
  const Index n = x.size;
  auto* const flags = take<std::byte>(n);
  if (!test.op.reads_position()) {
    map(test.op, flags, values_of(x, n), nullptr, nullptr, test.scalar, n);
    return flagged(x, flags);
  }

  auto* const rows = take<Index>(2 * n);
  auto* const columns = rows + n;
  for (Index k = 0; k < n; ++k) {
    rows[k] = row_of(x.entries[k].place);
    columns[k] = column_of(x.entries[k].place);
  }
  map(test.op, flags, nullptr, rows, columns, test.scalar, n);
  return flagged(x, flags);
}

ShortList ShortLists::truths(ShortList x) {
  auto* const flags = take<std::byte>(x.size);
  cast(flags, type_of<bool>(), values_of(x, x.size), x.type, x.size);
  return flagged(x, flags);
}

ShortList ShortLists::where(ShortList x, const ShortList& other, bool has_one) {
  Entry* const entries = x.entries;
  const Entry* const others = other.entries;

  Index n = 0;
  for (Index p = 0, q = 0; p < x.size;) {
    const Index own = entries[p].place;
    const Index next = others[q].place;
    entries[n] = entries[p];
    n += has_one ? own == next : own < next;
    p += own <= next;
    q += next <= own;
  }
  return ended(x, n);
}

// Of lists with the same places.
void ShortLists::compute(const BinaryOp& op, ShortList& x, const ShortList& y) {
  const bool is_iso = (x.is_iso || !op.reads_x()) && (y.is_iso || !op.reads_y());
  const Index n = is_iso ? std::min<Index>(x.size, 1) : x.size;
  auto* const z = take<std::byte>(n * op.z->size);
  map(op, z, values_of(x, n), values_of(y, n), n);

  x.type = op.z;
  x.is_iso = is_iso;
  point_at(x, z);
}

ShortList ShortLists::intersect(const BinaryOp& op, ShortList x, const ShortList& y) {
  Entry* const left = x.entries;
  auto* const right = take<Entry>(y.size + 1);

  Index n = 0;
  for (Index p = 0, q = 0; p < x.size && q < y.size;) {
    const Entry a = left[p];
    const Entry b = y.entries[q];
    left[n] = a;
    right[n] = b;
    n += a.place == b.place;
    p += a.place <= b.place;
    q += b.place <= a.place;
  }

  x = ended(x, n);
  compute(op, x, {right, n, y.type, y.is_iso});
  return x;
}

ShortList ShortLists::unite(const BinaryOp* op, ShortList x, const ShortList& y) {
  if (x.size == 0 || y.size == 0) return x.size == 0 ? y : x;

  // Of a place that both have, `seconds` takes the place in the union and the value of y.
  auto* const all = take<Entry>(x.size + 2 * y.size + 2);
  Entry* const seconds = all + x.size + y.size + 1;

  Index n = 0;
  Index shared = 0;
  for (const Entry *a = x.entries, *b = y.entries; (a->place & b->place) != absent; ++n) {
    const bool takes_a = a->place <= b->place;
    const bool takes_b = b->place <= a->place;
    const Entry* const heads[] = {b, a};
    all[n] = *heads[takes_a];
    seconds[shared] = {n, b->value};
    shared += takes_a && takes_b;
    a += takes_a;
    b += takes_b;
  }

  ShortList united = ended({all, 0, x.type, y.is_iso && is_iso_like(x, y)}, n);
  if (op == nullptr || shared == 0) return united;

  x.size = shared;
  for (Index k = 0; k < shared; ++k) x.entries[k] = all[seconds[k].place];
  compute(*op, x, {seconds, shared, y.type, y.is_iso});
  for (Index k = 0; k < shared; ++k) all[seconds[k].place] = x.entries[k];

  united.is_iso = shared == n ? x.is_iso : united.is_iso && is_iso_like(x, y);
  return united;
}

bool ShortLists::has_places_of(const ShortList& x, const Pattern& pattern) const {
  if (x.size != pattern.entries()) return false;

  Index differences = 0;
  for_each_place(pattern, [&](Index p, Index place) { differences |= place ^ x.entries[p].place; });
  return differences == 0;
}

PatternPtr ShortLists::pattern_of(const ShortList& x) const {
  const Index n = x.size;
  const Entry* const entries = x.entries;

  if (shape_.nrows == 1) {
    IndexArray columns(n, shape_.ncols);
    const IndexWriter writer(columns);
    for (Index k = 0; k < n; ++k) writer.set(k, entries[k].place);
    return row_pattern(shape_.ncols, std::move(columns));
  }

  Assembly assembly(shape_.nrows, shape_.ncols, 1);
  Assembly::Tally tally;
  for (Index k = 0; k < n; ++k) tally.add(row_of(entries[k].place));
  assembly.record(0, tally);
  assembly.allocate();

  Assembly::Writer writer = assembly.writer(0);
  for (Index k = 0; k < n; ++k) writer.add(row_of(entries[k].place), column_of(entries[k].place));
  return assembly.finish();
}

Matrix ShortLists::build(const ShortList& x, const Matrix& like, Layouts allowed,
                         const Spares& spare) {
  if (x.size == 0) return conform(empty_matrix(x.type, shape_.nrows, shape_.ncols), allowed);

  PatternPtr pattern = has_places_of(x, *like.pattern) ? like.pattern : pattern_of(x);
  if (x.is_iso) {
    const bool is_given = x.entries->value == like.values->at(0) && like.is_iso();
    return conform({std::move(pattern),
                    is_given ? like.values : iso_values({x.type, x.entries->value, x.type})},
                   allowed);
  }

  // Nothing may fail once a spare has been written, and it may hold some of the values.
  const Sole<Values>* donor = spare_for(spare, x.type, x.size);
  if (donor != nullptr && best_layout(*pattern, allowed) == pattern->layout) {
    const std::byte* values = values_of(x, x.size);
    std::memcpy(donor->write().at(0), values, x.size * x.type->size);
    count(Counter::overwrites);
    return {std::move(pattern), donor->shared()};
  }

  const auto values = share<Values>(x.type, x.size);
  gather_values(values->at(0), x.entries, x.size, x.type->size);
  return conform({std::move(pattern), values}, allowed);
}

}  // namespace tessera
