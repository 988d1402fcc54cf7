#pragma once

#include <optional>

#include "kernels/block/sum.hpp"
#include "ops/ewise/selection.hpp"
#include "ops/multiply/operands/arithmetic.hpp"
#include "ops/multiply/operands/value_filter.hpp"

namespace tessera {

// Who is working, and on what.
struct Shift {
  int thread;
  size_t tile;
};

// Takes the finished sums of a masked product, from several threads and in any order. They are of
// the arithmetic's sum_type.
template <class Ix>
class Sink {
 public:
  virtual ~Sink() = default;

  virtual bool wants_positions() const { return true; }

  // At most batch_size sums, with their positions in the mask if it wants them.
  virtual void put(Shift shift, const Ix* positions, const void* sums, size_t n) = 0;

  // If it has a slot for every entry of the mask, those from `first` on, so that terms can be added
  // there instead of being put. Counts start as 0, and values as not present.
  virtual std::optional<Slots<Ix>> slots_from(Ix /*first*/) { return std::nullopt; }
};

// The collectors leave out the entries that fail their filter, unless it is null.

// Builds a product that only counts, from a small counter for each entry of the mask.
template <class Ix>
class CountCollector final : public Sink<Ix> {
 public:
  CountCollector(const PatternPtr& mask, const Arithmetic& arithmetic, const ValueFilter* filter);

  void put(Shift shift, const Ix* positions, const void* sums, size_t n) override;
  std::optional<Slots<Ix>> slots_from(Ix first) override;
  Matrix finish();

 private:
  PatternPtr mask_;
  const Arithmetic& arithmetic_;
  const ValueFilter* filter_;
  Bytes counts_;
};

// Builds the product in room for a value at each entry of the mask, and then closes the gaps.
template <class Ix>
class AlignedCollector final : public Sink<Ix> {
 public:
  AlignedCollector(const PatternPtr& mask, const Type* type, const ValueFilter* filter);

  void put(Shift shift, const Ix* positions, const void* sums, size_t n) override;
  std::optional<Slots<Ix>> slots_from(Ix first) override;
  Matrix finish();

 private:
  PatternPtr mask_;
  const ValueFilter* filter_;
  std::shared_ptr<Values> values_;
  Buffer<uint8_t> present_;
};

// Builds the product from lists of the entries as they came.
template <class Ix>
class ListCollector final : public Sink<Ix> {
 public:
  ListCollector(const PatternPtr& mask, const Type* type, int threads, const ValueFilter* filter)
      : type_(type), filter_(filter), selection_(mask), pages_(threads) {}

  void put(Shift shift, const Ix* positions, const void* sums, size_t n) override;
  Matrix finish();

 private:
  struct Page {
    Buffer<Ix> positions;
    Bytes values;
    size_t used = 0;
  };

  void append(int thread, const Ix* positions, const void* sums, size_t n);

  const Type* type_;
  const ValueFilter* filter_;
  Selection selection_;
  List<List<Page>> pages_;  // by thread
};

// Sums the entries, each cast to `type` first.
template <class Ix>
class Reducer final : public Sink<Ix> {
 public:
  Reducer(const Arithmetic& arithmetic, const Type* type, const BinaryOp& add, size_t tiles)
      : arithmetic_(arithmetic), type_(type), totals_(tiles, Sum(add)) {}

  bool wants_positions() const override { return false; }
  void put(Shift shift, const Ix* positions, const void* sums, size_t n) override;
  Sum finish();

 private:
  const Arithmetic& arithmetic_;
  const Type* type_;
  List<Sum> totals_;  // by tile, so that round-off does not depend on the schedule
};

}  // namespace tessera
