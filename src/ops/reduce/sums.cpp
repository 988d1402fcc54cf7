// Parts are always added in order, so that round-off does not depend on which thread was first.

#include "ops/reduce/sums.hpp"

#include "kernels/block/binary.hpp"
#include "ops/ewise/pass.hpp"
#include "ops/ewise/results.hpp"
#include "ops/reduce/dense_lines.hpp"
#include "ops/reduce/line_tables.hpp"
#include "plan/thresholds/ewise.hpp"
#include "plan/thresholds/reduce.hpp"
#include "runtime/flags.hpp"
#include "runtime/off_stack.hpp"
#include "storage/entry_walks.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

Index line_at(const Pattern& domain, Index position) {
  return domain.is_dense() ? position / domain.ncols : domain.line_of_entry(position);
}

Matrix sum_in_tables(const Pass& pass, const BinaryOp& add, Lines lines) {
  const Pattern& domain = *pass.domain();
  const Index rows = domain.is_dense() ? domain.nrows : domain.lines();
  const Range all{0, lines == Lines::rows ? rows : domain.ncols};

  // Each chunk has a table for all columns, so there are no more than the entries outweigh.
  Chunks chunks = pass.chunks(threshold::reduce::nanoseconds_per_scattered_term);
  if (lines == Lines::columns)
    chunks.limit(std::min<Index>(chunks.threads(), domain.positions() / all.end));

  List<LineTable> tables;
  tables.reserve(chunks.count());
  tables.emplace_back(domain, add, lines, all);
  for (size_t chunk = 1; chunk < chunks.count(); ++chunk) {
    const Range own{line_at(domain, chunks[chunk].begin),
                    line_at(domain, chunks[chunk].end - 1) + 1};
    tables.emplace_back(domain, add, lines, lines == Lines::rows ? own : all);
  }

  pass.run(chunks, true, [&](size_t chunk, Range positions, Lanes lanes) {
    tables[chunk].add(positions, lanes);
  });
  return LineTable::total(tables);
}

// The rows of a matrix as it is stored need no table, if there are enough of them to share out.
std::optional<Matrix> sum_stored_rows(const Matrix& A, const BinaryOp& add) {
  const Pattern& pattern = *A.pattern;
  if (A.is_iso() || A.type() != add.z || pattern.is_dense() ||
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
    fold_runs(add, sums->at(own.begin), offsets, A.values->at(0), own.size());

    uint8_t* flags = present.data() + own.begin;
    for (size_t k = 0, n = own.size(); k < n; ++k) flags[k] = offsets[k] < offsets[k + 1];
  });

  const Index entries = count_flags(present);
  return Matrix{bitmap_pattern({1, lines}, std::move(present), entries), sums};
}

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

// In the blocks that a pass would take.
Sum sum_small_bitmap(const Matrix& A, const BinaryOp& add) {
  Sum total(add);
  Block terms(A.type());
  const Index places = A.pattern->positions();

  with_item_size(A.type()->size, [&, to = terms.data(), from = A.values->at(0)](auto size) {
    for (Index first = 0; first < places; first += block_size) {
      size_t n = 0;
      for_each_flagged(
          A.pattern->flags.data(), first, std::min(first + block_size, places),
          [&](size_t k) { std::memcpy(item_at(to, n++, size), item_at(from, k, size), size); });
      total.add(to, A.type(), n);
    }
  });
  return total;
}

// Whether each of its values is that of one entry.
bool has_plain_values(const Matrix& A) {
  return !A.is_iso() && A.entries() == A.pattern->positions();
}

// The matrix that a step is, or is a cast of.
const Matrix* stored_matrix(const Formula& formula, Term term) {
  const Step& step = formula[term];
  return std::get_if<Matrix>(&(step.kind == Step::Kind::cast ? formula[step.a] : step).detail);
}

// Where all terms are alike, the sum of a row follows from its length.
std::optional<Matrix> sum_equal_rows(const Pattern& pattern, const Value& term,
                                     const BinaryOp& add) {
  if (pattern.is_dense()) return std::nullopt;
  if (is_idempotent(add)) return Matrix{filled_rows(pattern), iso_values(term)};
  if (add.code != Opcode::plus || add.z->code > TypeCode::fp64) return std::nullopt;

  // A length wraps as the sum would, and one that a float cannot hold is rounded only once.
  const auto sums = share<Values>(add.z, pattern.lines());
  Buffer<uint8_t> present(pattern.lines());
  parallel_for(pattern.lines(), [&](Range range) {
    const OffStack<Block> terms(add.z);
    fill(terms->data(), term.data(), add.z->size, block_size);

    for (Index first = range.begin; first < range.end; first += block_size) {
      const size_t n = std::min<Index>(block_size, range.end - first);
      int64_t lengths[block_size];
      pattern.offsets.visit([&](const auto* offsets) {
        for (size_t k = 0; k < n; ++k)
          lengths[k] = static_cast<int64_t>(offsets[first + k + 1] - offsets[first + k]);
      });

      cast(&present[first], type_of<bool>(), lengths, type_of<int64_t>(), n);
      cast(sums->at(first), add.z, lengths, type_of<int64_t>(), n);
      map(builtin_op(Opcode::times, add.z->code), sums->at(first), sums->at(first), terms->data(),
          n);
    }
  });

  const Index entries = count_flags(present);
  return by_row_names({bitmap_pattern({1, pattern.lines()}, std::move(present), entries), sums},
                      pattern);
}

Value repeated(const BinaryOp& add, const Value& term, Index times) {
  Sum sum(add);
  sum.add_repeated(term, times);
  return *sum.total();
}

}  // namespace

Sum sum_entries(const Formula& formula, Term result, const BinaryOp& add) {
  const Step& step = formula[result];
  Sum total(add);
  if (step.is_empty()) return total;

  // The places may be too many to count.
  if (step.constant && step.is_complete()) {
    total.add_repeated(repeated(add, *step.constant, formula.shape().ncols), formula.shape().nrows);
    return total;
  }

  const Matrix* A = stored_matrix(formula, result);
  if (A != nullptr && has_plain_values(*A)) return sum_values(*A->values, A->entries(), add);

  const Pass pass(formula, result);
  if (step.constant && pass.fills_domain()) {
    total.add_repeated(*step.constant, pass.domain()->entries());
    return total;
  }

  const Chunks chunks = pass.chunks();
  ScratchList<Sum> parts(chunks.count(), total);
  pass.run(chunks, true, [&](size_t chunk, Range positions, Lanes lanes) {
    const PackedLanes terms(lanes, positions.size(), add.z);
    parts[chunk].add(terms.values, add.z, terms.count);
  });

  for (const Sum& part : parts) total.add(part);
  return total;
}

Sum sum_entries(const Matrix& A, const BinaryOp& add) {
  if (has_plain_values(A)) return sum_values(*A.values, A.entries(), add);
  if (A.pattern->layout == Layout::bitmap && !A.is_iso() && A.type()->code != TypeCode::user &&
      A.pattern->positions() < threshold::formula::fewest_listed_places)
    return sum_small_bitmap(A, add);

  Formula formula(A.shape());
  return sum_entries(formula, formula.cast(formula.leaf(A), add.z), add);
}

Matrix sum_lines(const Formula& formula, Term result, const BinaryOp& add, Lines lines) {
  const Step& step = formula[result];
  const auto [count, length] = lines == Lines::rows ? formula.shape() : formula.shape().flipped();
  if (step.is_empty()) return empty_matrix(add.z, 1, count);
  if (step.constant && step.is_complete())
    return filled({1, count}, repeated(add, *step.constant, length));

  const PatternPtr own =
      step.constant && step.fills_support ? formula.sole_pattern(step.support) : nullptr;
  if (own && lines == Lines::rows) {
    if (auto sums = sum_equal_rows(*own, *step.constant, add)) return *std::move(sums);
  }

  const Matrix* stored = stored_matrix(formula, result);
  if (stored != nullptr && !stored->is_iso() && has_long_dense_rows(*stored->pattern))
    return sum_dense_lines({*stored, lines, add});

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

  return sum_in_tables(pass, add, lines);
}

}  // namespace tessera
