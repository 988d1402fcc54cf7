#pragma once

#include "runtime/scratch.hpp"
#include "runtime/threads.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// Builds a pattern from consecutive parts that threads produce independently. Each part lists its
// entries in order twice: to a Tally, and after allocate() to a Writer. A row may span parts.
class Assembly {
 public:
  class Tally {
   public:
    // At least one entry.
    void add(Index row, Index entries = 1) {
      first_row_ = std::min(first_row_, row);
      lines_ += row != last_row_;
      last_row_ = row;
      entries_ += entries;
    }

   private:
    friend Assembly;

    Index lines_ = 0;
    Index entries_ = 0;
    Index first_row_ = absent;
    Index last_row_ = absent;
  };

  class Writer {
   public:
    // Of the next entry.
    Index position() const { return entry_; }

    // Returns the entry's position.
    Index add(Index row, Index column) {
      if (row != last_row_) start(row);
      columns_.set(entry_, column);
      return entry_++;
    }

    // The same for the first of n entries, of which there is at least one.
    template <class Item>
    Index add(Index row, const Item* columns, Index n, Index first_column = 0) {
      if (row != last_row_) start(row);
      columns_.copy(entry_, columns, n, first_column);
      return std::exchange(entry_, entry_ + n);
    }

   private:
    friend Assembly;

    Writer(Pattern& pattern, const Tally& before)
        : is_named_(pattern.is_hypersparse()),
          names_(pattern.names),
          offsets_(pattern.offsets),
          columns_(pattern.columns),
          line_(before.lines_),
          entry_(before.entries_),
          last_row_(before.last_row_) {}

    void start(Index row) {
      if (is_named_) {
        names_.set(line_, row);
        offsets_.set(line_++, entry_);
      } else {
        for (Index passed = last_row_ + 1; passed <= row; ++passed) offsets_.set(passed, entry_);
      }
      last_row_ = row;
    }

    bool is_named_;
    IndexWriter names_;
    IndexWriter offsets_;
    IndexWriter columns_;
    Index line_;
    Index entry_;
    Index last_row_;
  };

  Assembly(Index nrows, Index ncols, size_t parts) : shape_{nrows, ncols}, tallies_(parts) {}

  void record(size_t part, const Tally& tally) { tallies_[part] = tally; }

  // Returns the number of entries. The room for their columns may be given, of just that size.
  Index allocate();
  Index allocate(IndexArray columns);

  Writer writer(size_t part) { return {*pattern_, tallies_[part]}; }
  PatternPtr finish() { return std::move(pattern_); }

 private:
  Shape shape_;
  ScratchList<Tally> tallies_;  // of each part; after allocate(), of all the parts before it
  std::shared_ptr<Pattern> pattern_;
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
        if (data != nullptr) move_item(item_at(data, entry, size), value, size);
      });
    });
  });
  return {assembly.finish(), values ? values : model};
}

// The same from runs of the entries of compressed matrices: add(row, matrix, its positions). If
// they are all the entries of `whole`, that is the result.
template <class Lister>
Matrix assemble_runs(Shape shape, const ValuesPtr& model, const Chunks& parts, const Lister& list,
                     const Matrix* whole = nullptr) {
  Assembly assembly(shape.nrows, shape.ncols, parts.count());
  parts.run([&](size_t part, Range /*range*/) {
    Assembly::Tally tally;
    list(part, [&](Index row, const Matrix& /*from*/, Range run) { tally.add(row, run.size()); });
    assembly.record(part, tally);
  });

  const Index entries = assembly.allocate();
  if (whole != nullptr && entries == whole->entries()) return *whole;

  const auto values = model->iso ? nullptr : share<Values>(model->type, entries);
  const size_t size = model->type->size;

  parts.run([&](size_t part, Range /*range*/) {
    auto writer = assembly.writer(part);
    list(part, [&](Index row, const Matrix& from, Range run) {
      const Index first = from.pattern->columns.visit(
          [&](const auto* columns) { return writer.add(row, columns + run.begin, run.size()); });
      if (!values) return;
      if (from.is_iso()) return fill(values->at(first), from.values->at(0), size, run.size());
      std::memcpy(values->at(first), from.values->at(run.begin), run.size() * size);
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
