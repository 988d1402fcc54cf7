#include "ops/ewise/domain.hpp"

#include <numeric>

#include "ops/ewise/ranks.hpp"
#include "ops/ewise/selection.hpp"
#include "plan/thresholds/ewise.hpp"
#include "runtime/scratch.hpp"

// Only the smaller pattern's entries are looked up. One that is `rank` entries into the larger, and
// comes after `added` that the larger lacks, has the position rank + added in the union. The larger
// one's entries fill the positions that are left, in order.

namespace tessera {
namespace {

// The rows of two hypersparse patterns, as the columns of one row.
PatternPtr united_rows(const Pattern& A, const Pattern& B) {
  const auto as_row = [](const Pattern& X) { return row_pattern(X.nrows, X.names.copy(X.nrows)); };
  return unite(as_row(A), as_row(B)).pattern;
}

class Union {
 public:
  Union(const PatternPtr& larger, const PatternPtr& smaller)
      : larger_(larger),
        smaller_(smaller),
        chunks_(smaller->entries(), threshold::formula::nanoseconds_per_look_up),
        ranks_(smaller->entries(), 2 * larger->entries() + 1),
        is_added_(smaller->entries()) {
    chunks_.align(block_size);
  }

  Domain find() {
    look_up();
    const Index entries = larger_->entries() + is_added_.kept();

    const auto in_smaller = share_scratch<Selection>(entries);
    if (is_added_.kept() == 0) {
      place(*in_smaller, nullptr);
      return {larger_, {{{smaller_, in_smaller}}}};
    }

    const auto in_larger = share_scratch<Selection>(entries);
    place(*in_smaller, in_larger.get());
    in_larger->add_complement(*in_smaller, entries);
    in_larger->close();

    return {with_rows(columns(entries, *in_larger, *in_smaller)),
            {{{smaller_, in_smaller}, {larger_, in_larger}}}};
  }

 private:
  // Leaves twice the rank of each, plus 1 if the larger has it.
  void look_up() {
    const bool is_narrow = has_narrow_ranks(*smaller_, *larger_);
    chunks_.run([&](size_t /*chunk*/, Range range) {
      for (Index first = range.begin; first < range.end; first += block_size) {
        const Range block{first, std::min(first + block_size, range.end)};
        if (is_narrow) {
          uint32_t found[block_size + vector_slack];
          find_narrow_ranks(*smaller_, block, *larger_, found);
          note_ranks(block, found);
        } else {
          look_up_wide(block);
        }
      }
    });
    is_added_.close();
  }

  [[gnu::noinline]] void look_up_wide(Range block) {
    Index ranks[block_size];
    uint8_t is_there[block_size];
    find_ranks(*smaller_, block, *larger_, ranks, is_there);
    for (size_t k = 0; k < block.size(); ++k) ranks[k] = 2 * ranks[k] + is_there[k];
    note_ranks(block, ranks);
  }

  template <class Rank>
  void note_ranks(Range block, const Rank* ranks) {
    uint8_t flags[block_size];
    for (size_t k = 0; k < block.size(); ++k) flags[k] = ~ranks[k] & 1;
    IndexWriter(ranks_).copy(block.begin, ranks, block.size());
    is_added_.set(block, flags);
  }

  Index added_before(Index entry) const {
    Index added = 0;
    is_added_.rank(&added, &entry, 1);
    return added;
  }

  // Gives the second selection, if there is one, the entries that both patterns have.
  void place(Selection& in_smaller, Selection* in_both) {
    const bool is_parallel = chunks_.count() > 1;
    chunks_.run([&](size_t /*chunk*/, Range range) {
      if (range.size() == 0) return;
      ranks_.visit([&](const auto* ranks) {
        const Index last = range.end - 1;
        const Index last_word = (ranks[last] / 2 + added_before(last)) / 64;
        SelectionWord* const own = in_smaller.words();
        SelectionWord* const shared = (in_both != nullptr ? *in_both : in_smaller).words();

        Index added = added_before(range.begin);
        const Index first_word = (ranks[range.begin] / 2 + added) / 64;
        Index word = first_word;
        uint64_t own_bits = 0;
        uint64_t shared_bits = 0;

        // Each entry writes its word again, since where a word ends could not be predicted. Other
        // chunks may share the first and the last.
        for (Index p = range.begin; p < range.end; ++p) {
          const Index position = ranks[p] / 2 + added;
          const uint64_t is_shared = ranks[p] % 2;
          const uint64_t bit = uint64_t{1} << position % 64;
          const uint64_t earlier = uint64_t{position / 64 != word} - 1;
          word = position / 64;
          own_bits = (own_bits & earlier) | bit;
          shared_bits = (shared_bits & earlier) | (bit & -is_shared);
          added += 1 - is_shared;

          if (is_parallel && (word == first_word || word == last_word)) [[unlikely]] {
            __atomic_fetch_or(&shared[word].bits, shared_bits, __ATOMIC_RELAXED);
            __atomic_fetch_or(&own[word].bits, own_bits, __ATOMIC_RELAXED);
          } else {
            shared[word].bits = shared_bits;
            own[word].bits = own_bits;
          }
        }
      });
    });
    in_smaller.close();
    ranks_ = {};
  }

  // A column that both have is the same bits twice.
  IndexArray columns(Index entries, const Selection& in_larger, const Selection& in_smaller) const {
    const PatternPtr larger = native(larger_);
    const PatternPtr smaller = native(smaller_);
    IndexArray all(entries, larger->ncols);
    const size_t size = all.item_size();

    Chunks chunks(entries, 1);
    chunks.align(block_size);
    chunks.run([&](size_t /*chunk*/, Range range) {
      for (Index first = range.begin; first < range.end; first += block_size) {
        const Range block{first, std::min(first + block_size, range.end)};
        std::byte* const to = item_at(all.as<void>(), first, size);
        std::byte others[block_size * sizeof(Index)];
        in_larger.expand(block, to, larger->columns.as<void>(), size);
        in_smaller.expand(block, others, smaller->columns.as<void>(), size);
        std::transform(to, to + block.size() * size, others, to, std::bit_or());
      }
    });
    return all;
  }

  // From one of the smaller one's rows to the next, those of the larger all move by as much.
  void shift_offsets(Range rows, IndexWriter to) const {
    larger_->offsets.visit([&](const auto* offsets) {
      for (Index line = smaller_->lines_within(rows).begin; rows.size() > 0; ++line) {
        const Index end =
            line < smaller_->lines() ? std::min(smaller_->names[line] + 1, rows.end) : rows.end;
        const Index added = added_before(smaller_->offsets[line]);
        for (; rows.begin < end; ++rows.begin) to.set(rows.begin, offsets[rows.begin] + added);
      }
    });
  }

  PatternPtr with_rows(IndexArray columns) const {
    const auto [nrows, ncols] = larger_->shape();
    const bool is_named = larger_->is_hypersparse() && smaller_->is_hypersparse();
    const PatternPtr names = is_named ? united_rows(*larger_, *smaller_) : nullptr;
    const auto row_of = [&](Index line) { return is_named ? names->columns[line] : line; };

    const Index lines = is_named ? names->entries() : nrows;
    IndexArray offsets(lines + 1, columns.size());
    offsets.set(lines, columns.size());

    const bool adds_to_few_rows = !larger_->is_hypersparse() && smaller_->is_hypersparse();
    parallel_for(lines, [&, to = IndexWriter(offsets)](Range range) {
      if (adds_to_few_rows) return shift_offsets(range, to);

      RowCursor in_larger(*larger_, row_of(range.begin));
      RowCursor in_smaller(*smaller_, row_of(range.begin));
      for (Index first = range.begin; first < range.end; first += block_size) {
        const size_t n = std::min<Index>(block_size, range.end - first);
        Index added[block_size];
        for (size_t k = 0; k < n; ++k) added[k] = in_smaller.entries_of(row_of(first + k)).begin;

        is_added_.rank(added, added, n);
        for (size_t k = 0; k < n; ++k) {
          to.set(first + k, in_larger.entries_of(row_of(first + k)).begin + added[k]);
        }
      }
    });

    if (is_named)
      return pattern_from_runs(nrows, ncols, names->columns, offsets, std::move(columns));
    return pattern_from_offsets(nrows, ncols, std::move(offsets), std::move(columns));
  }

  const PatternPtr& larger_;
  const PatternPtr& smaller_;
  Chunks chunks_;
  IndexArray ranks_;
  Selection is_added_;  // of the smaller one's entries
};

// Of two short rows.
Domain merge(const PatternPtr& larger, const PatternPtr& smaller) {
  constexpr Index most = threshold::formula::most_in_short_cut;
  const auto copy = [](const IndexArray& columns, Index* to) {
    columns.visit([&](const auto* all) { *std::copy_n(all, columns.size(), to) = absent; });
  };

  Index a[most + 1];
  Index b[most + 1];
  copy(larger->columns, a);
  copy(smaller->columns, b);

  Index all[most];
  uint8_t in_a[block_size];
  uint8_t in_b[block_size];
  Index n = 0;
  for (Index p = 0, q = 0; (a[p] & b[q]) != absent; ++n) {
    const bool takes_a = a[p] <= b[q];
    const bool takes_b = b[q] <= a[p];
    all[n] = std::min(a[p], b[q]);
    in_a[n] = takes_a;
    in_b[n] = takes_b;
    p += takes_a;
    q += takes_b;
  }

  const auto share_of = [n](uint8_t* flags) {
    const auto positions = share_scratch<Selection>(n);
    positions->set({0, n}, flags);
    positions->close();
    return positions;
  };
  auto of_smaller = share_of(in_b);
  if (n == larger->entries()) return {larger, {{{smaller, std::move(of_smaller)}}}};

  auto of_larger = share_of(in_a);
  IndexArray columns(n, larger->ncols);
  IndexWriter(columns).copy(0, all, n);
  return {row_pattern(larger->ncols, std::move(columns)),
          {{{smaller, std::move(of_smaller)}, {larger, std::move(of_larger)}}}};
}

}  // namespace

Domain unite(const PatternPtr& A, const PatternPtr& B) {
  const PatternPtr& larger = A->entries() >= B->entries() ? A : B;
  const PatternPtr& smaller = A->entries() >= B->entries() ? B : A;
  if (smaller->entries() == 0) return {larger};

  const bool is_short =
      A->nrows == 1 && A->entries() + B->entries() <= threshold::formula::most_in_short_cut;
  return is_short ? merge(larger, smaller) : Union(larger, smaller).find();
}

}  // namespace tessera
