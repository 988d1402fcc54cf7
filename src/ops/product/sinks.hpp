#pragma once

#include "algebra/sum.hpp"
#include "ops/product/arithmetic.hpp"
#include "ops/selection.hpp"

namespace tessera {

// Who is working, and on what.
struct Shift {
  int thread;
  size_t tile;
};

// Takes the finished entries of a masked product, from several threads and in any order.
template <class Ix>
class Sink {
 public:
  virtual ~Sink() = default;

  virtual bool wants_positions() const = 0;

  // At most batch_size entries, with their positions in the mask if it wants them.
  virtual void put(Shift shift, const Ix* positions, const void* values, size_t n) = 0;
};

// Builds the product.
template <class Ix>
class Collector final : public Sink<Ix> {
 public:
  Collector(const PatternPtr& mask, const Arithmetic& arithmetic, Output output, int threads);

  bool wants_positions() const override { return true; }
  void put(Shift shift, const Ix* positions, const void* values, size_t n) override;

  Matrix finish();

 private:
  struct Page {
    Buffer<Ix> positions;
    Bytes values;
    size_t used = 0;
  };

  Page& page_with_room(int thread, size_t n);
  ValuesPtr values_from_pages(const Selection& selection);

  PatternPtr mask_;
  const Type* type_;
  Flags present_;

  // Exactly one of these is in use.
  ValuesPtr constant_;
  std::shared_ptr<Values> aligned_;  // a value's room for each entry of the mask
  List<List<Page>> pages_;           // each thread's results, as they came
};

// Sums the entries, each cast to `type` first.
template <class Ix>
class Reducer final : public Sink<Ix> {
 public:
  Reducer(const Type* product_type, const Type* type, const BinaryOp& add, size_t tiles)
      : product_type_(product_type), type_(type), sums_(tiles, Sum(add)) {}

  bool wants_positions() const override { return false; }
  void put(Shift shift, const Ix* positions, const void* values, size_t n) override;

  Sum finish();

 private:
  const Type* product_type_;
  const Type* type_;
  List<Sum> sums_;  // by tile, so that round-off does not depend on the schedule
};

}  // namespace tessera
