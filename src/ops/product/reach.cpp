#include "ops/product/reach.hpp"

#include "runtime/threads.hpp"
#include "storage/assembly.hpp"

namespace tessera {
namespace {

constexpr double nanoseconds_per_term = 5;
constexpr Index parts_per_thread = 16;

// Finds the columns of the product's rows. One for each thread.
class RowFinder {
 public:
  // Repeats are filtered by a byte for each column if `dense`, and otherwise by sorting.
  RowFinder(const Pattern& A, const Pattern& B, bool dense)
      : A_(A), B_(B), seen_(dense ? B.ncols : 0) {}

  // Ascending. The list lasts until the next call.
  const List<Index>& columns(Range entries) {
    found_.clear();
    for (Index p = entries.begin; p < entries.end; ++p) collect(B_.row_entries(A_.columns[p]));

    std::sort(found_.begin(), found_.end());
    if (seen_.empty()) {
      found_.erase(std::unique(found_.begin(), found_.end()), found_.end());
    } else {
      for (const Index column : found_) seen_[column] = 0;
    }
    return found_;
  }

 private:
  void collect(Range entries) {
    for (Index q = entries.begin; q < entries.end; ++q) {
      const Index column = B_.columns[q];
      if (seen_.empty() || std::exchange(seen_[column], 1) == 0) found_.push_back(column);
    }
  }

  const Pattern& A_;
  const Pattern& B_;
  List<uint8_t> seen_;
  List<Index> found_;
};

}  // namespace

Index count_terms(const Pattern& A, const Pattern& B, Range entries) {
  Index terms = 0;
  for (Index p = entries.begin; p < entries.end; ++p) terms += B.row_entries(A.columns[p]).size();
  return terms;
}

List<Range> cut_by_terms(const Pattern& A, const Pattern& B, Index terms) {
  List<Range> cuts;
  Index begin = 0;
  Index so_far = 0;

  A.for_each_row({0, A.entries()}, [&](Index /*row*/, Range entries) {
    so_far += count_terms(A, B, entries);
    if (so_far < terms && entries.end < A.entries()) return;
    cuts.push_back({std::exchange(begin, entries.end), entries.end});
    so_far = 0;
  });
  return cuts;
}

// Each row is found twice, to count it and to write it, which spares a second copy of the pattern.
PatternPtr reach(const Pattern& A, const Pattern& B) {
  const Index terms = count_terms(A, B, {0, A.entries()});
  const int threads = threads_for(static_cast<double>(terms) * nanoseconds_per_term);
  const List<Range> parts =
      cut_by_terms(A, B, threads == 1 ? absent : terms / (threads * parts_per_thread));

  const bool dense = B.ncols / 16 <= terms / threads;
  List<RowFinder> finders(threads, RowFinder(A, B, dense));
  Assembly assembly(A.nrows, B.ncols, parts.size());

  run_tasks(parts.size(), threads, Schedule::dynamic, [&](size_t part, int thread) {
    Assembly::Tally tally;
    A.for_each_row(parts[part], [&](Index row, Range entries) {
      const Index found = finders[thread].columns(entries).size();
      if (found > 0) tally.add(row, found);
    });
    assembly.record(part, tally);
  });

  assembly.allocate();
  run_tasks(parts.size(), threads, Schedule::dynamic, [&](size_t part, int thread) {
    auto writer = assembly.writer(part);
    A.for_each_row(parts[part], [&](Index row, Range entries) {
      for (const Index column : finders[thread].columns(entries)) writer.add(row, column);
    });
  });
  return assembly.finish();
}

}  // namespace tessera
