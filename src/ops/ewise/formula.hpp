#pragma once

// Element-wise work is described as a formula and then run in one pass. Apply, eWise, select,
// assign and the write-back are each a few steps of one, so a chain of them is just a longer one.

#include <bitset>
#include <optional>
#include <variant>

#include "algebra/index_op.hpp"
#include "algebra/unary_op.hpp"
#include "ops/ewise/domain.hpp"
#include "runtime/scratch.hpp"
#include "storage/index_list.hpp"
#include "storage/matrix.hpp"

namespace tessera {

enum class Lines { rows, columns };

// A dense vector that is repeated as every row, or as every column.
struct Spread {
  Matrix vector;
  Lines lines;
};

// The number of a step in its formula. A step's operands come before it.
using Term = size_t;

// The most patterns and regions that one formula can read.
inline constexpr size_t most_sources = 128;

// No more are added by choice once there are this many.
inline constexpr size_t optional_sources = 15;

// Some of them, standing for the union of their places. The first is every place.
using Support = std::bitset<most_sources>;

struct Step {
  enum class Kind {
    leaf,
    region,
    spread,
    cast,
    unary,
    indexed,
    binary,
    truth,
    where,
    unless,
    overlay
  };

  static constexpr Term none = ~Term{0};

  Step(Kind own_kind, const Type* own_type) : kind(own_kind), type(own_type) {}

  Kind kind;
  const Type* type;
  Term a = none;
  Term b = none;
  std::variant<std::monostate, Matrix, Region, Spread, UnaryOp, BoundIndexOp, BinaryOp> detail;

  // What is known without running it.
  Support support;                // it has no entries outside this
  bool fills_support = false;     // and has one at every place in it
  std::optional<Value> constant;  // the value of all its entries

  bool is_empty() const { return support.none(); }
  bool is_complete() const { return fills_support && support[0]; }
  bool calls_user_code() const;
};

// Each call adds a step, or returns an earlier one that gives the same. All are of one shape.
class Formula {
 public:
  explicit Formula(Shape shape);

  Shape shape() const { return shape_; }
  size_t size() const { return steps_.size(); }
  const Step& operator[](Term term) const { return steps_[term]; }

  Term leaf(const Matrix& A);
  Term nothing(const Type* type);

  // One value at every place of a region.
  Term fill(const Region& region, const Value& value);

  Term spread(const Matrix& vector, Lines lines);

  Term cast(Term x, const Type* type);

  // These cast their operands. A binary operator gives an entry where both have one.
  Term apply(const UnaryOp& op, Term x);
  Term apply(const BoundIndexOp& op, Term x);
  Term apply(const BinaryOp& op, Term x, Term y);

  // `true` where x has an entry that is true.
  Term truth(Term x);

  // The entries of x where the condition has one, and where it has none.
  Term where(Term x, Term condition);
  Term unless(Term x, Term condition);

  // The entries of x that pass a test. Where that keeps a narrow band, no other place is looked at.
  Term select(const BoundIndexOp& test, Term x);

  // The entries of `top`, and elsewhere those of `bottom`, which is of the same type.
  Term overlay(Term top, Term bottom);

  // op(x, y) where both have an entry, and the one value where only one has, all cast to `type`.
  Term add(const BinaryOp& op, Term x, Term y, const Type* type);

  // Whether x is better built before it is united with y: it has entries at just some places of a
  // sparse support, all of which the union would have to find room for.
  bool is_thin_beside(Term x, Term y) const;

  // A pattern whose positions include every place of a support.
  Domain domain(const Support& support) const;

  // The pattern that is all of a support, or null.
  PatternPtr sole_pattern(const Support& support) const;

 private:
  using Source = std::variant<PatternPtr, Region>;

  // A step is large, so it is filled in where it lies. These end all references to earlier ones.
  Step& push(Step::Kind kind, const Type* type) { return steps_.emplace_back(kind, type); }
  Step& push_like(Term x, Step::Kind kind, const Type* type);
  Term last() const { return steps_.size() - 1; }

  void intersect(Step& step, Term other) const;
  Term operand(Term x, const Type* type, bool is_read);
  Support add_source(Source source);
  double cost_of(const Support& support) const;

  Shape shape_;
  ScratchList<Step> steps_;
  ScratchList<Source> sources_;
};

}  // namespace tessera
