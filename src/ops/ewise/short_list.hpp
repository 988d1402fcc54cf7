#pragma once

// A few entries as a plain list. Each step is one loop over it that runs at once, so nothing is
// planned, and no value moves until an operator needs it.

#include "algebra/index_op.hpp"
#include "algebra/unary_op.hpp"
#include "storage/layouts.hpp"
#include "storage/sole.hpp"

namespace tessera {

struct ShortList {
  struct Entry {
    Index place;
    const std::byte* value;
  };

  Entry* entries;  // ascending, and followed by one whose place is `absent`
  Index size;
  const Type* type;
  bool is_iso;
};

// Makes the lists of one shape, and keeps their room. Operators are built-in ones that take the
// lists' types as they are, and no binary one reads positions. A step uses up its first operand.
class ShortLists {
 public:
  explicit ShortLists(Shape shape);

  // Whether a row and a column fit in one word.
  static bool suits(Shape shape);

  // It is compressed, has at most block_size entries, and outlives the lists.
  ShortList of(const Matrix& A);

  ShortList apply(const UnaryOp& op, ShortList x);
  ShortList select(const BoundIndexOp& test, ShortList x);
  ShortList truths(ShortList x);

  // The entries of x where the other has one, or where it has none.
  static ShortList where(ShortList x, const ShortList& other, bool has_one);

  // op(x, y) where both have an entry.
  ShortList intersect(const BinaryOp& op, ShortList x, const ShortList& y);

  // The same, and the one value where only one has. Without an operator, that of x counts.
  ShortList unite(const BinaryOp* op, ShortList x, const ShortList& y);

  // It shares the pattern of `like`, which is compressed, if it has the same.
  Matrix build(const ShortList& x, const Matrix& like, Layouts allowed, const Spares& spare);

 private:
  using Entry = ShortList::Entry;

  template <class Item>
  Item* take(Index count);

  const std::byte* values_of(const ShortList& x, Index count);
  void compute(const BinaryOp& op, ShortList& x, const ShortList& y);
  bool has_places_of(const ShortList& x, const Pattern& pattern) const;
  PatternPtr pattern_of(const ShortList& x) const;

  template <class Visitor>
  void for_each_place(const Pattern& pattern, const Visitor& visit) const;

  Index row_of(Index place) const { return place >> column_bits_; }
  Index column_of(Index place) const { return place & ((Index{1} << column_bits_) - 1); }

  Shape shape_;
  int column_bits_;
  ScratchList<ScratchBuffer<std::byte>> rooms_;
};

// One that is for just so many values of a type, or null.
const Sole<Values>* spare_for(const Spares& spare, const Type* type, Index positions);

}  // namespace tessera
