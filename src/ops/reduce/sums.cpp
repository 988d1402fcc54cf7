// Parts are always added in order, so that round-off does not depend on which thread was first.

#include "ops/reduce/sums.hpp"

#include "kernels/block/binary.hpp"
#include "ops/ewise/pass.hpp"
#include "ops/ewise/results.hpp"
#include "plan/thresholds/reduce.hpp"
#include "runtime/flags.hpp"
#include "runtime/off_stack.hpp"
#include "storage/entry_walks.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// The lanes that have entries, moved together.
class Packed {
 public:
  Packed(Lanes lanes, size_t n, const Type* type) : values(lanes.values), count(n) {
    if (lanes.present == nullptr) return;

    size_t kept = 0;
    for_each_flagged(lanes.present, 0, n,
                     [&](size_t k) { kept_[kept++] = static_cast<uint16_t>(k); });
    count = kept;
    std::byte* const room = room_.emplace(type)->data();
    gather(room, lanes.values, type->size, kept_, count);
    values = room;
  }

  // Moves the items of another array in the same way.
  void follow(Index* items) const {
    for (size_t t = 0; room_ && t < count; ++t) items[t] = items[kept_[t]];
  }

  const void* values;
  size_t count;

 private:
  std::optional<OffStack<Block>> room_;  // if they were moved
  uint16_t kept_[block_size];
};

// A sum for each of a range of slots.
struct Table {
  Table(const Type* type, Range range)
      : slots(range), sums(share<Values>(type, range.size())), present(range.size()) {
    std::memset(sums->data.data(), 0, sums->bytes());
    std::memset(present.data(), 0, present.size());
  }

  void add(const BinaryOp& op, Index* slot_of_lane, Lanes lanes, size_t n) {
    const Packed terms(lanes, n, op.z);
    terms.follow(slot_of_lane);
    const Index first = slots.begin;
    for (size_t t = 0, count = terms.count; first > 0 && t < count; ++t) slot_of_lane[t] -= first;
    fold_scattered(op, sums->data.data(), present.data(), slot_of_lane, terms.values, terms.count);
  }

  void add(const BinaryOp& op, const Table& other) {
    for (Index first = 0; first < other.slots.size(); first += block_size) {
      const size_t n = std::min<Index>(block_size, other.slots.size() - first);
      Index slot_of_lane[block_size];
      for (size_t k = 0; k < n; ++k) slot_of_lane[k] = other.slots.begin + first + k;
      add(op, slot_of_lane, {other.sums->at(first), &other.present[first]}, n);
    }
  }

  Range slots;
  std::shared_ptr<Values> sums;
  Buffer<uint8_t> present;
};

Index line_at(const Pattern& domain, Index position) {
  return domain.is_dense() ? position / domain.ncols : domain.line_of_entry(position);
}

// A row's slot is its line.
void find_slots(const Pattern& domain, Range positions, Lines lines, Index* slots) {
  Index others[block_size];
  if (domain.is_dense()) {
    return lines == Lines::rows ? domain.locate(positions, slots, others)
                                : domain.locate(positions, others, slots);
  }

  if (lines == Lines::rows) return domain.find_lines(positions, slots);
  domain.columns.visit([&](const auto* columns) {
    std::copy_n(columns + positions.begin, positions.size(), slots);
  });
}

Matrix sum_in_tables(const Pass& pass, const BinaryOp& add, Lines lines) {
  const Pattern& domain = *pass.domain();
  const Index rows = domain.is_dense() ? domain.nrows : domain.lines();
  const Range all{0, lines == Lines::rows ? rows : domain.ncols};

  // Each chunk has a table for all columns, so there are no more than the entries outweigh.
  Chunks chunks = pass.chunks(threshold::reduce::nanoseconds_per_scattered_term);
  if (lines == Lines::columns)
    chunks.limit(std::min<Index>(chunks.threads(), domain.positions() / all.end));

  List<Table> tables;
  tables.reserve(chunks.count());
  tables.emplace_back(add.z, all);
  for (size_t chunk = 1; chunk < chunks.count(); ++chunk) {
    const Range own{line_at(domain, chunks[chunk].begin),
                    line_at(domain, chunks[chunk].end - 1) + 1};
    tables.emplace_back(add.z, lines == Lines::rows ? own : all);
  }

  pass.run(chunks, true, [&](size_t chunk, Range positions, Lanes lanes) {
    Index slots[block_size];
    find_slots(domain, positions, lines, slots);
    tables[chunk].add(add, slots, lanes, positions.size());
  });

  Table& total = tables[0];
  for (size_t chunk = 1; chunk < tables.size(); ++chunk) total.add(add, tables[chunk]);

  const Index entries = count_flags(total.present);
  return {bitmap_pattern({1, all.end}, std::move(total.present), entries), total.sums};
}

// The rows of a matrix as it is stored need no table, if there are enough of them to share out.
std::optional<Matrix> sum_stored_rows(const Matrix& A, const BinaryOp& add) {
  const Pattern& pattern = *A.pattern;
  const RunsLoop loop = runs_loop(add);
  if (loop == nullptr || A.is_iso() || A.type() != add.z || pattern.is_dense() ||
      pattern.offsets.item_size() != sizeof(uint32_t))
    return std::nullopt;

  const Index lines = pattern.lines();
  const Chunks parts(pattern.entries() + lines);
  if (lines < parts.count()) return std::nullopt;

  const auto sums = share<Values>(add.z, lines);
  Buffer<uint8_t> present(lines);

  parts.run([&](size_t part, Range /*range*/) {
    const Range own = balanced_rows(pattern, part, parts.count());
    const uint32_t* offsets = pattern.offsets.as<uint32_t>() + own.begin;
    loop(sums->at(own.begin), offsets, A.values->at(0), own.size());

    uint8_t* flags = present.data() + own.begin;
    for (size_t k = 0, n = own.size(); k < n; ++k) flags[k] = offsets[k] < offsets[k + 1];
  });

  const Index entries = count_flags(present);
  return Matrix{bitmap_pattern({1, lines}, std::move(present), entries), sums};
}

// Moves the sum of each line to its row.
Matrix by_row_names(const Matrix& sums, const Pattern& pattern) {
  if (!pattern.is_hypersparse()) return sums;

  const bool has_all = sums.entries() == pattern.lines();
  const Matrix listed = has_all ? sums : compressed(sums);
  IndexArray rows = pattern.names.copy(pattern.nrows);
  if (!has_all) {
    rows = IndexArray(listed.entries(), pattern.nrows);
    for (Index p = 0; p < rows.size(); ++p) rows.set(p, pattern.names[listed.pattern->columns[p]]);
  }
  return {row_pattern(pattern.nrows, std::move(rows)), listed.values};
}

Value repeated(const BinaryOp& add, const Value& term, Index times) {
  Sum sum(add);
  sum.add_repeated(term, times);
  return *sum.total();
}

}  // namespace

Sum sum_values(const Values& values, Index count, const BinaryOp& add) {
  Sum total(add);
  const Chunks chunks(count, 0.4);
  if (chunks.count() == 1) {
    total.add(values.at(0), values.type, count);
    return total;
  }

  List<Sum> parts(chunks.count(), total);
  chunks.run([&](size_t chunk, Range range) {
    parts[chunk].add(values.at(range.begin), values.type, range.size());
  });
  for (const Sum& part : parts) total.add(part);
  return total;
}

Sum sum_entries(const Formula& formula, Term result, const BinaryOp& add) {
  const Step& step = formula[result];
  Sum total(add);
  if (step.is_empty()) return total;

  // The places may be too many to count.
  if (step.constant && step.is_complete()) {
    total.add_repeated(repeated(add, *step.constant, formula.shape().ncols), formula.shape().nrows);
    return total;
  }

  const Pass pass(formula, result);
  if (step.constant && pass.fills_domain()) {
    total.add_repeated(*step.constant, pass.domain()->entries());
    return total;
  }

  const Chunks chunks = pass.chunks();
  List<Sum> parts(chunks.count(), total);
  pass.run(chunks, true, [&](size_t chunk, Range positions, Lanes lanes) {
    const Packed terms(lanes, positions.size(), add.z);
    parts[chunk].add(terms.values, add.z, terms.count);
  });

  for (const Sum& part : parts) total.add(part);
  return total;
}

Matrix sum_lines(const Formula& formula, Term result, const BinaryOp& add, Lines lines) {
  const Step& step = formula[result];
  const auto [count, length] = lines == Lines::rows ? formula.shape() : formula.shape().flipped();
  if (step.is_empty()) return empty_matrix(add.z, 1, count);
  if (step.constant && step.is_complete())
    return filled({1, count}, repeated(add, *step.constant, length));

  if (lines == Lines::rows && step.kind == Step::Kind::leaf) {
    const auto& A = std::get<Matrix>(step.detail);
    if (const auto sums = sum_stored_rows(A, add)) return by_row_names(*sums, *A.pattern);
  }

  const Pass pass(formula, result);
  const Pattern& domain = *pass.domain();

  if (lines == Lines::columns && count / threshold::reduce::widest_table > domain.positions()) {
    Formula turned(formula.shape().flipped());
    const Term transposed = turned.leaf(transpose(build(formula, result), Keep::no));
    return sum_lines(turned, transposed, add, Lines::rows);
  }

  const Matrix sums = sum_in_tables(pass, add, lines);
  return lines == Lines::rows ? by_row_names(sums, domain) : sums;
}

}  // namespace tessera
