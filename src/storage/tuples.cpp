#include "storage/tuples.hpp"

#include <algorithm>
#include <bit>
#include <tuple>

#include "algebra/loops.hpp"
#include "runtime/error.hpp"
#include "runtime/threads.hpp"
#include "storage/assembly.hpp"
#include "storage/layouts.hpp"

namespace tessera {
namespace {

// The tuples by row, then column, then the order in which they were given.
class SortedTuples {
 public:
  SortedTuples(Index nrows, Index ncols, const Tuples& tuples) : tuples_(tuples) {
    if (!is_sorted()) sort(nrows, ncols);
  }

  struct Item {
    Index row;
    Index column;
    Index source;

    bool operator<(const Item& other) const {
      return std::tie(row, column, source) < std::tie(other.row, other.column, other.source);
    }
  };

  Item operator[](Index k) const { return items_.size() > 0 ? items_[k] : given(k); }

  bool repeats(Index k) const {
    return k > 0 && (*this)[k].row == (*this)[k - 1].row &&
           (*this)[k].column == (*this)[k - 1].column;
  }

 private:
  static constexpr int most_bucket_bits = 14;

  Item given(Index k) const {
    return {tuples_.rows ? tuples_.rows[k] : 0, tuples_.columns ? tuples_.columns[k] : 0, k};
  }

  bool is_sorted() const {
    std::atomic<bool> sorted = true;
    parallel_for(tuples_.count, [&](Range range) {
      for (Index k = std::max<Index>(range.begin, 1); k < range.end && sorted; ++k) {
        if (given(k) < given(k - 1)) sorted = false;
      }
    });
    return sorted;
  }

  // Deals the tuples into buckets by the leading bits of their place, then sorts each bucket.
  void sort(Index nrows, Index ncols) {
    const int bits =
        std::min(most_bucket_bits, static_cast<int>(std::bit_width(tuples_.count / 16)));
    const int row_bits = static_cast<int>(std::bit_width(nrows - 1));
    const int column_bits = static_cast<int>(std::bit_width(ncols - 1));
    const int from_column = std::clamp(bits - row_bits, 0, column_bits);
    const int row_shift = std::max(row_bits - bits, 0);
    const auto bucket_of = [&](const Item& item) {
      return (item.row >> row_shift << from_column) | (item.column >> (column_bits - from_column));
    };

    const size_t buckets = size_t{1} << bits;
    const Chunks chunks(tuples_.count, 5);
    List<Index> cursors(chunks.count() * buckets);
    chunks.run([&](size_t chunk, Range range) {
      for (Index k = range.begin; k < range.end; ++k)
        ++cursors[chunk * buckets + bucket_of(given(k))];
    });

    List<Index> starts(buckets + 1);
    Index total = 0;
    for (size_t bucket = 0; bucket < buckets; ++bucket) {
      for (size_t chunk = 0; chunk < chunks.count(); ++chunk) {
        total += std::exchange(cursors[chunk * buckets + bucket], total);
      }
      starts[bucket + 1] = total;
    }

    items_ = Buffer<Item>(tuples_.count);
    chunks.run([&](size_t chunk, Range range) {
      for (Index k = range.begin; k < range.end; ++k) {
        const Item item = given(k);
        items_[cursors[chunk * buckets + bucket_of(item)]++] = item;
      }
    });

    run_tasks(buckets, chunks.threads(), Schedule::dynamic, [&](size_t bucket, int /*thread*/) {
      std::sort(items_.data() + starts[bucket], items_.data() + starts[bucket + 1]);
    });
  }

  const Tuples& tuples_;
  Buffer<Item> items_;  // empty if the tuples came sorted
};

// Keeping the last value works for a user-defined type too, which has no built-in operators.
void add_repeat(const BinaryOp& dup, void* sum, const void* value, const Type* type) {
  if (dup.code == Opcode::second && dup.z == type) return cast(sum, type, value, type, 1);

  const Value x(dup.x, sum, dup.z);
  const Value y(dup.y, value, type);
  map(dup, sum, x.data(), y.data(), 1);
}

}  // namespace

Matrix build(Index nrows, Index ncols, const Tuples& tuples, const std::optional<BinaryOp>& dup) {
  const Type* type = dup ? dup->z : tuples.type;
  if (tuples.count == 0) return empty_matrix(type, nrows, ncols);

  const SortedTuples sorted(nrows, ncols, tuples);
  const Chunks chunks(tuples.count, 5);

  Assembly assembly(nrows, ncols, chunks.count());
  chunks.run([&](size_t chunk, Range range) {
    Assembly::Tally tally;
    for (Index k = range.begin; k < range.end; ++k) {
      if (!sorted.repeats(k)) {
        tally.add(sorted[k].row);
      } else if (!dup && !tuples.iso) {
        fail(GrB_INVALID_VALUE,
             "tuples %" PRIu64 " and %" PRIu64 " are duplicates, but dup is NULL",
             sorted[k - 1].source, sorted[k].source);
      }
    }
    assembly.record(chunk, tally);
  });

  const Index entries = assembly.allocate();
  const auto values = tuples.iso ? nullptr : share<Values>(type, entries);
  const auto value_of = [&](Index k) {
    return item_at(tuples.values, sorted[k].source, tuples.type->size);
  };

  // The chunk that has the first tuple of a place also takes its repeats.
  chunks.run([&](size_t chunk, Range range) {
    auto writer = assembly.writer(chunk);
    for (Index k = range.begin; k < range.end; ++k) {
      if (sorted.repeats(k)) continue;

      const Index entry = writer.add(sorted[k].row, sorted[k].column);
      if (tuples.iso) continue;

      void* sum = item_at(values->data.data(), entry, type->size);
      cast(sum, type, value_of(k), tuples.type, 1);
      for (Index next = k + 1; next < tuples.count && sorted.repeats(next); ++next) {
        add_repeat(*dup, sum, value_of(next), tuples.type);
      }
    }
  });

  return {assembly.finish(), tuples.iso ? iso_values({type, tuples.values, tuples.type}) : values};
}

void extract_tuples(const Matrix& given, Index* rows, Index* columns, void* values,
                    const Type* type) {
  if (rows == nullptr && columns == nullptr && values == nullptr) return;

  const bool needs_no_pattern = given.pattern->is_full() && rows == nullptr && columns == nullptr;
  const Matrix A = needs_no_pattern ? given : compressed(given);
  const Pattern& pattern = *A.pattern;

  parallel_for(A.entries(), [&](Range range) {
    if (rows != nullptr) {
      pattern.for_each_row(range, [&](Index row, Range entries) {
        std::fill(rows + entries.begin, rows + entries.end, row);
      });
    }

    if (columns != nullptr) {
      for (Index p = range.begin; p < range.end; ++p) columns[p] = pattern.columns[p];
    }

    if (values == nullptr) return;
    void* to = item_at(values, range.begin, type->size);
    if (A.is_iso()) {
      fill(to, A.iso_value(type).data(), type->size, range.size());
    } else {
      cast(to, type, A.values->at(range.begin), A.type(), range.size());
    }
  });
}

IndexList used_columns(const View& A) {
  Buffer<Index> indices(A.matrix.entries());
  Index* rows = A.transposed ? indices.data() : nullptr;
  extract_tuples(A.matrix, rows, A.transposed ? nullptr : indices.data(), nullptr, nullptr);
  return IndexList::of(std::move(indices)).sorted().indices;
}

}  // namespace tessera
