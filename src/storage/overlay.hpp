#pragma once

#include "runtime/threads.hpp"
#include "storage/pattern.hpp"

namespace tessera {

// Two patterns of one shape, walked side by side in parts that threads can take. The parts are cut
// between entries, so one long row is shared out too.
class Overlay {
 public:
  Overlay(const Pattern& A, const Pattern& B);

  size_t parts() const { return chunks_.count(); }
  void run(FunctionRef<void(size_t part)> body) const;

  // Calls visit(row, column, position in A, position in B) in order, for each place where either
  // has an entry. The position in the one that has none is `absent`.
  template <class Visitor>
  void walk(size_t part, const Visitor& visit) const {
    Cursor a(A_, {cuts_[part].in_a, cuts_[part + 1].in_a});
    Cursor b(B_, {cuts_[part].in_b, cuts_[part + 1].in_b});

    while (a.row() != absent || b.row() != absent) {
      const Index row = std::min(a.row(), b.row());
      auto [p, p_end] = a.take(row);
      auto [q, q_end] = b.take(row);

      while (p < p_end || q < q_end) {
        const Index in_a = p < p_end ? A_.columns[p] : absent;
        const Index in_b = q < q_end ? B_.columns[q] : absent;
        const Index column = std::min(in_a, in_b);

        visit(row, column, in_a == column ? p : absent, in_b == column ? q : absent);
        p += in_a == column;
        q += in_b == column;
      }
    }
  }

 private:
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

  struct Cut {
    Index in_a;
    Index in_b;
  };

  const Pattern& A_;
  const Pattern& B_;
  Chunks chunks_;
  List<Cut> cuts_;
};

}  // namespace tessera
