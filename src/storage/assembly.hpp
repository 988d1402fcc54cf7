#pragma once

#include "runtime/threads.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// Builds a pattern from consecutive parts that threads produce independently. Each part lists its
// entries in order twice: to a Tally, and after allocate() to a Writer. A row may span parts.
class Assembly {
 public:
  class Tally {
   public:
    void add(Index row, Index entries = 1) {
      runs_ += row != last_row_;
      last_row_ = row;
      entries_ += entries;
    }

   private:
    friend Assembly;
    Index runs_ = 0;
    Index entries_ = 0;
    Index last_row_ = absent;
  };

  class Writer {
   public:
    // Returns the entry's position.
    Index add(Index row, Index column) {
      if (row != last_row_) {
        assembly_.names_.set(run_, row);
        assembly_.offsets_.set(run_++, entry_);
        last_row_ = row;
      }
      assembly_.columns_.set(entry_, column);
      return entry_++;
    }

   private:
    friend Assembly;
    Writer(Assembly& assembly, const Tally& before)
        : assembly_(assembly), run_(before.runs_), entry_(before.entries_) {}

    Assembly& assembly_;
    Index run_;
    Index entry_;
    Index last_row_ = absent;
  };

  Assembly(Index nrows, Index ncols, size_t parts)
      : nrows_(nrows), ncols_(ncols), tallies_(parts) {}

  void record(size_t part, const Tally& tally) { tallies_[part] = tally; }

  // Returns the number of entries.
  Index allocate();

  Writer writer(size_t part) { return {*this, tallies_[part]}; }

  PatternPtr finish();

 private:
  Index nrows_;
  Index ncols_;
  List<Tally> tallies_;  // of each part; after allocate(), of all the parts before it
  IndexArray names_;
  IndexArray offsets_;
  IndexArray columns_;
};

// Builds a compressed matrix from parts. list(part, add) is called twice for each, and must call
// add(row, column, address of the value) for the same entries in order. The values are like
// `model`: of its type, or if it is iso the same.
template <class Lister>
Matrix assemble(Shape shape, const ValuesPtr& model, const Chunks& parts, const Lister& list) {
  Assembly assembly(shape.nrows, shape.ncols, parts.count());
  parts.run([&](size_t part, Range /*range*/) {
    Assembly::Tally tally;
    list(part, [&](Index row, Index /*column*/, const void* /*value*/) { tally.add(row); });
    assembly.record(part, tally);
  });

  const Index entries = assembly.allocate();
  const auto values = model->iso ? nullptr : share<Values>(model->type, entries);
  std::byte* const data = values ? values->data.data() : nullptr;

  parts.run([&](size_t part, Range /*range*/) {
    auto writer = assembly.writer(part);
    with_item_size(model->type->size, [&](auto size) {
      list(part, [&](Index row, Index column, const void* value) {
        const Index entry = writer.add(row, column);
        if (data != nullptr) std::memcpy(item_at(data, entry, size), value, size);
      });
    });
  });
  return {assembly.finish(), values ? values : model};
}

// The entries of a compressed matrix in a range of positions, in their places.
Matrix slice(const Matrix& A, Range entries);

// The entries of compressed matrices of one shape and type, each of which comes after the last.
// There is at least one.
Matrix join_slices(const List<Matrix>& slices);

}  // namespace tessera
