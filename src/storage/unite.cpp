#include "storage/unite.hpp"

#include "storage/assembly.hpp"

namespace tessera {
namespace {

// Hands out a range of entries row by row.
class Cursor {
 public:
  Cursor(const Pattern& pattern, Range entries)
      : pattern_(pattern),
        left_(entries),
        line_(entries.size() > 0 ? pattern.line_of_entry(entries.begin) : 0) {}

  // The row that comes next, or `absent` at the end.
  Index row() const { return left_.size() > 0 ? pattern_.row_of_line(line_) : absent; }

  Range take(Index wanted) {
    if (row() != wanted) return {};

    const Range taken{left_.begin, std::min(pattern_.offsets[++line_], left_.end)};
    left_.begin = taken.end;
    return taken;
  }

 private:
  const Pattern& pattern_;
  Range left_;
  Index line_;
};

// Two patterns walked side by side, in parts that are cut between entries, so that one long row is
// shared out too.
class Merge {
 public:
  Merge(const Pattern& larger, const Pattern& smaller)
      : larger_(larger), smaller_(smaller), parts_(larger.entries(), 5) {}

  const Chunks& parts() const { return parts_; }

  // Calls visit(row, column) in order, for each place where either has an entry.
  template <class Visitor>
  void walk(Range part, const Visitor& visit) const {
    Cursor a(larger_, part);
    Cursor b(smaller_, {cut_in_smaller(part.begin), cut_in_smaller(part.end)});

    while (a.row() != absent || b.row() != absent) {
      const Index row = std::min(a.row(), b.row());
      auto [p, p_end] = a.take(row);
      auto [q, q_end] = b.take(row);

      while (p < p_end && q < q_end) {
        const Index in_a = larger_.columns[p];
        const Index in_b = smaller_.columns[q];
        visit(row, std::min(in_a, in_b));
        p += in_a <= in_b;
        q += in_b <= in_a;
      }
      for (; p < p_end; ++p) visit(row, larger_.columns[p]);
      for (; q < q_end; ++q) visit(row, smaller_.columns[q]);
    }
  }

 private:
  Index cut_in_smaller(Index entry) const {
    if (entry == 0) return 0;
    if (entry == larger_.entries()) return smaller_.entries();

    const Index row = larger_.row_of_line(larger_.line_of_entry(entry));
    return smaller_.entries_before(row, larger_.columns[entry]);
  }

  const Pattern& larger_;
  const Pattern& smaller_;
  Chunks parts_;
};

}  // namespace

PatternPtr unite(const PatternPtr& A, const PatternPtr& B) {
  const PatternPtr& larger = A->entries() >= B->entries() ? A : B;
  const PatternPtr& smaller = A->entries() >= B->entries() ? B : A;
  if (smaller->entries() == 0) return larger;

  const Merge merge(*larger, *smaller);
  Assembly assembly(A->nrows, A->ncols, merge.parts().count());
  merge.parts().run([&](size_t part, Range range) {
    Assembly::Tally tally;
    merge.walk(range, [&](Index row, Index /*column*/) { tally.add(row); });
    assembly.record(part, tally);
  });

  if (assembly.allocate() == larger->entries()) return larger;

  merge.parts().run([&](size_t part, Range range) {
    auto writer = assembly.writer(part);
    merge.walk(range, [&](Index row, Index column) { writer.add(row, column); });
  });
  return assembly.finish();
}

}  // namespace tessera
