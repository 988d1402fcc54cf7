// A program that is being written, with the model's value of each of its objects.

#pragma once

#include <memory>

#include "programs/generator.hpp"
#include "support/random.hpp"

namespace programs {

struct Shape {
  Index nrows = 1;
  Index ncols = 1;

  bool operator==(const Shape&) const = default;
  Shape turned(bool transposed = true) const { return transposed ? Shape{ncols, nrows} : *this; }
  double cells() const { return static_cast<double>(nrows) * static_cast<double>(ncols); }
};

inline Shape shape_of(const model::Matrix& A) {
  return {A.nrows(), A.ncols()};
}

// The least dimension of the graphs of Scale::graph.
constexpr Index fewest_vertices = 1000;

// Whether a flag for each cell, or an offset for each line, is cheap enough to ask for.
bool fits_any_layout(Shape shape);

struct Object {
  Kind kind;
  Variable variable;
  std::shared_ptr<const model::Matrix> value;
  int layouts = GxB_AUTO_SPARSITY;

  bool is_full() const { return static_cast<double>(value->nvals()) == shape().cells(); }
  Type type() const { return value->type(); }
  Shape shape() const { return shape_of(*value); }
  bool is(const Object& other) const { return variable.number == other.variable.number; }
};

// A step is chosen first and judged afterwards. If it proves to be invalid, too large, or without
// one right answer, this is thrown, and the step is taken back.
struct Rejected {};

inline void require(bool condition) {
  if (!condition) throw Rejected();
}

class Writer {
 public:
  Writer(uint64_t seed, const Options& options);

  // Gives whether the step was kept.
  bool attempt(void (*step)(Writer&));

  // Reads some of the objects, and frees everything.
  Program finish();

  // Writing calls.
  Variable new_variable() { return {program_.variables++}; }
  void call(std::string function, Arguments arguments);
  void call_afterwards(std::string function, Arguments arguments);
  void check(const Object& object);
  void iterate(const Object& object, Reading reading);
  Argument handle_of(Type type) const;

  // Making things up.
  bool chance(double probability) { return random.chance(probability); }
  Index dimension();
  Shape shape(Kind kind);
  Index index_below(Index n);
  Type type();
  Type type_like(Type other);
  Value value(Type type);
  model::Entries tuples(Type type, Shape shape);

  // Changing the pool of objects.
  Object create_empty(Kind kind, Type type, Shape shape);
  Object create(Kind kind, Type type, Shape shape);
  Object create(Kind kind, model::Matrix value);
  Object adopt(Kind kind, Variable variable, model::Matrix value, int layouts = GxB_AUTO_SPARSITY);
  void update(const Object& object, model::Matrix value);
  void choose_layout(const Object& object);
  void allow_any_layout(const Object& object);
  void free(const Object& object);

  // Choosing from the pool, or adding to it. The latest result is preferred, so that chains form.
  Kind likely_kind();
  Object any(Kind kind);
  Object fitting(Kind kind, Shape shape, std::optional<Type> like);
  Object output(Kind kind, Shape shape, Type result);
  Object bystander();

  // A matrix with entries and a long side, most often the oldest.
  Object graph();

  // The object that an argument names, or null.
  const Object* find(const Argument& argument) const;

  template <class Items>
  const auto& one_of(const Items& items) {
    require(!items.empty());
    return items[random.below(items.size())];
  }

  support::Random random;
  const Options options;
  Index most_entries = 0;
  model::Doubts doubts;

 private:
  void choose_sizes();
  std::vector<Object> matches(Kind kind, Shape shape, std::optional<Type> like) const;
  Object used(const Object& object);
  Object& entry_of(const Object& object);

  Program program_;
  std::vector<Call> afterwards_;

  // In the order of their last change.
  std::vector<Object> pool_;

  // What the last step that had inputs read.
  std::vector<Object> inputs_;
  std::vector<Object> earlier_inputs_;

  std::vector<Index> dimensions_;
  Index spots_ = 0;
  Type main_type_ = Type::int64;
  double mixing_ = 0;
  double extremes_ = 0;
  double forcing_ = 0;
  Variable user_types_[2];
};

Array index_array(const std::vector<Index>& indices);

// Fills an empty vector or matrix by one call of build.
void call_build(Writer& writer, const Object& C, Type type, const model::Entries& tuples,
                const Argument& dup);

}  // namespace programs
