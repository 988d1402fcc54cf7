#include "ops/multiply/spgemm/symbolic.hpp"

#include "ops/multiply/spgemm/column_finder.hpp"
#include "ops/multiply/spgemm/line_walk.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/counters.hpp"
#include "storage/assembly.hpp"
#include "storage/line_finder.hpp"

// How many entries the product has is not known beforehand, so each thread lists its rows in pages.
// Those are freed as they are copied, and before any values are allocated.

namespace tessera {
namespace {

constexpr size_t smallest_page = 256;
constexpr size_t largest_page = size_t{1} << 22;

// Keeps the allowed ones of a row's n columns, and returns how many they are.
template <class Ix>
size_t keep_allowed(const Allowed& allowed, Index row, Ix* columns, size_t n) {
  const Pattern& mask = *allowed.pattern;
  const bool is_wanted = !allowed.complement;
  const Range entries = mask.is_dense() ? Range{} : mask.row_entries(row);
  size_t kept = 0;
  size_t k = 0;

  if (mask.is_dense() || entries.size() > threshold::spgemm::longest_passed * n) {
    for (; k < n; ++k) {
      const Ix column = columns[kept] = columns[k];
      const Index p = mask.is_dense() ? mask.find(row, column) : mask.columns.find(entries, column);
      kept += (p != absent) == is_wanted;
    }
    return kept;
  }

  mask.columns.visit([&](const auto* masked) {
    for (Index p = entries.begin; k < n && p < entries.end;) {
      const Ix column = columns[kept] = columns[k];
      const Index other = masked[p];
      kept += is_wanted ? column == other : column < other;
      k += column <= other;
      p += other <= column;
    }
  });
  if (is_wanted) return kept;

  std::memmove(columns + kept, columns + k, (n - k) * sizeof(Ix));
  return kept + n - k;
}

// Consecutive lines in a page. Each is its number of columns, and then those.
template <class Ix>
struct Stretch {
  std::shared_ptr<Buffer<Ix>> page;
  const Ix* start;
  Range lines;
};

// One for each thread.
template <class Ix>
class RowLister {
 public:
  RowLister(const SpgemmInputs<Ix>& inputs, const RowPlan& plan, const Allowed& allowed)
      : inputs_(inputs),
        allowed_(allowed),
        finder_(plan, inputs.strips.get()),
        block_(plan.takes_blocks ? 1 : 0) {}

  Assembly::Tally list(Range lines, List<Stretch<Ix>>& stretches) {
    const ShortRowKernels<Ix>& short_rows = kernels<Ix>().short_rows;
    Assembly::Tally tally;

    // For the lines from this one on.
    const auto room_for = [&](Index line, size_t most) {
      if (most > static_cast<size_t>(end_ - next_) || stretches.empty()) {
        turn_page(most);
        if (!stretches.empty()) stretches.back().lines.end = line;
        stretches.push_back({page_, next_, {line, lines.end}});
      }
      return next_;
    };

    const auto list_long = [&](Index line) {
      room_for(line, 1);
      const size_t found = finder_.find(inputs_.product_row(line),
                                        [&](size_t most) { return room_for(line, most + 1) + 1; });
      *next_ = static_cast<Ix>(found);
      accept({line, line + 1}, tally);
    };

    const auto list_short = [&](Range own, size_t first) {
      ShortRows<Ix>& block = block_[0];
      const size_t end = first + own.size();
      const size_t most = block.starts[end] - block.starts[first] + own.size() + few_terms;
      short_rows.list(block, first, end, room_for(own.begin, most));
      accept(own, tally);
      short_lines_ += own.size();
    };

    if (block_.size() > 0) {
      walk_lines(inputs_, lines, block_[0], short_rows.expand, list_short, list_long);
    } else {
      for (Index line = lines.begin; line < lines.end; ++line) list_long(line);
    }

    count(Counter::merged_rows, std::exchange(short_lines_, 0));
    finder_.finish_tile();
    return tally;
  }

 private:
  // Takes the lines that have just been listed, without the columns that are not allowed.
  void accept(Range lines, Assembly::Tally& tally) {
    const Pattern& A = inputs_.patterns.driver;
    Ix* listed = next_;
    Ix* kept = next_;

    for (Index line = lines.begin; line < lines.end; ++line) {
      size_t found = *listed;
      Ix* const columns = listed + 1;
      listed = columns + found;

      if (allowed_.pattern) {
        if (found > 0) found = keep_allowed(allowed_, A.row_of_line(line), columns, found);
        *kept = static_cast<Ix>(found);
        if (kept + 1 != columns) std::copy_n(columns, found, kept + 1);
      }
      kept += found + 1;
      if (found > 0) tally.add(A.row_of_line(line), found);
    }
    next_ = kept;
  }

  void turn_page(size_t needed) {
    if (needed <= static_cast<size_t>(end_ - next_)) return;

    // Each is twice the last until it is a huge page. Then they leave at most a third unused.
    size_t usual = page_ ? std::min(2 * page_->size(), huge_page / sizeof(Ix)) : smallest_page;
    usual = std::clamp(paged_ / 2, usual, largest_page);
    page_ = share<Buffer<Ix>>(std::max(usual, 2 * needed));
    paged_ += page_->size();
    next_ = page_->data();
    end_ = next_ + page_->size();
  }

  const SpgemmInputs<Ix>& inputs_;
  const Allowed& allowed_;
  ColumnFinder<Ix> finder_;
  Buffer<ShortRows<Ix>> block_;
  Index short_lines_ = 0;

  std::shared_ptr<Buffer<Ix>> page_;
  size_t paged_ = 0;
  Ix* next_ = nullptr;
  Ix* end_ = nullptr;
};

template <class Ix>
PatternPtr list_rows(const SpgemmPatterns& patterns, const Allowed& allowed) {
  const Pattern& A = patterns.driver;
  const Pattern& B = patterns.visited;
  const RowPlan plan = plan_rows(A, B);
  SpgemmInputs<Ix> inputs(patterns, Offsets::as_stored);
  if (plan.uses_strips && sizeof(Ix) == 4) inputs.strips = strips_of(B);

  Assembly assembly(A.nrows, B.ncols, plan.tiles);
  List<List<Stretch<Ix>>> stretches(plan.tiles);
  List<std::shared_ptr<RowLister<Ix>>> listers(plan.threads);
  run_tasks(plan.tiles, plan.threads, Schedule::dynamic, [&](size_t tile, int thread) {
    auto& lister = listers[thread];
    if (!lister) lister = share<RowLister<Ix>>(inputs, plan, allowed);
    assembly.record(tile, lister->list(lines_of_tile(A, tile, plan.tiles), stretches[tile]));
  });
  listers.clear();

  assembly.allocate();
  run_tasks(plan.tiles, plan.threads, Schedule::dynamic, [&](size_t tile, int /*thread*/) {
    auto writer = assembly.writer(tile);
    for (Stretch<Ix>& stretch : stretches[tile]) {
      const Ix* next = stretch.start;
      for (Index line = stretch.lines.begin; line < stretch.lines.end; ++line, next += *next + 1) {
        if (*next > 0) writer.add(A.row_of_line(line), next + 1, *next);
      }
      stretch.page.reset();
    }
  });
  return assembly.finish();
}

}  // namespace

CompressedPattern symbolic_phase(const CompressedPattern& A, const CompressedPattern& B,
                                 const Allowed& allowed, size_t value_bytes) {
  if (A->entries() == 0 || B->entries() == 0)
    return CompressedPattern(empty_pattern(A->nrows, B->ncols));

  // A mask that is not complemented may leave no entries at all.
  if (!allowed.pattern || allowed.complement) {
    const Index reached = fewest_entries(*A, *B);
    const Index forbidden = allowed.pattern ? allowed.pattern->entries() : 0;
    const size_t index_bytes = B->ncols > UINT32_MAX ? sizeof(uint64_t) : sizeof(uint32_t);
    require_room(reached - std::min(reached, forbidden), index_bytes + value_bytes);
  }

  const SpgemmPatterns patterns(A, A, B);
  return CompressedPattern(needs_wide_columns(patterns) ? list_rows<uint64_t>(patterns, allowed)
                                                        : list_rows<uint32_t>(patterns, allowed));
}

Index count_terms(const Pattern& A, const Pattern& B, Range entries) {
  Index terms = 0;
  if (!B.is_hypersparse()) {
    for (Index p = entries.begin; p < entries.end; ++p)
      terms += B.line_entries(A.columns[p]).size();
    return terms;
  }

  LineFinder(B, 0).for_each(A.columns, entries, [&](Index /*entry*/, Index line) {
    terms += line != absent ? B.line_entries(line).size() : 0;
  });
  return terms;
}

List<Range> cut_by_terms(const Pattern& A, const Pattern& B, Index terms) {
  // Stretches of entries are counted in parallel, and only one in which a slab ends is walked
  // again.
  const Index stretch = threshold::spgemm::entries_counted_together;
  List<Index> counts((A.entries() + stretch - 1) / stretch);
  const auto entries_of = [&](Index k) {
    return Range{k * stretch, std::min((k + 1) * stretch, A.entries())};
  };
  const auto count_stretches = [&](Range own) {
    for (Index k = own.begin; k < own.end; ++k) counts[k] = count_terms(A, B, entries_of(k));
  };
  parallel_for(counts.size(), count_stretches, 2.0 * stretch);

  List<Range> cuts;
  Index begin = 0;
  Index so_far = 0;
  for (Index k = 0; k < counts.size(); ++k) {
    if (so_far + counts[k] < terms) {
      so_far += counts[k];
      continue;
    }

    A.for_each_run(entries_of(k), [&](Index line, Range run) {
      so_far += count_terms(A, B, run);
      if (so_far < terms || run.end < A.line_entries(line).end) return;

      cuts.push_back({std::exchange(begin, run.end), run.end});
      so_far = 0;
    });
  }

  if (begin < A.entries()) cuts.push_back({begin, A.entries()});
  return cuts;
}

Range lines_of_tile(const Pattern& A, size_t tile, size_t tiles) {
  const Range entries = share_of(A.entries(), tile, tiles);
  const Range all{0, A.lines()};
  return {A.offsets.lower_bound(all, entries.begin), A.offsets.lower_bound(all, entries.end)};
}

}  // namespace tessera
