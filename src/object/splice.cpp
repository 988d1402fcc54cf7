#include "object/splice.hpp"

#include "kernels/block/binary.hpp"
#include "ops/ewise/ranks.hpp"
#include "plan/thresholds/object.hpp"
#include "runtime/threads.hpp"
#include "storage/sole.hpp"

namespace tessera {
namespace {

// Where the entries of T, which is compressed, come into those of C or leave them.
class Cuts {
 public:
  Cuts(const Pattern& C, const Pattern& T, bool removes)
      : C_(C), T_(T), removes_(removes), ranks_(T.entries()), before_(T.entries() + 1) {
    Buffer<uint8_t> is_there(T.entries());
    const auto look_up = [&](Range range) {
      for (Index first = range.begin; first < range.end; first += block_size) {
        find_ranks(T, {first, std::min(first + block_size, range.end)}, C, &ranks_[first],
                   &is_there[first]);
      }
    };
    parallel_for(T.entries(), look_up, threshold::scatter::nanoseconds_per_search);

    cuts_.reserve(T.entries());
    for (Index k = 0; k < T.entries(); ++k) {
      before_[k] = cuts_.size();
      if ((is_there[k] != 0) == removes) cuts_.push_back(ranks_[k]);
    }
    before_[T.entries()] = cuts_.size();
  }

  Index count() const { return cuts_.size(); }
  Index entries_after() const { return moved(C_.entries(), count()); }

  // Of an entry of T that is added or written.
  bool is_new(Index k) const { return before_[k + 1] > before_[k]; }
  Index position_of(Index k) const { return ranks_[k] + before_[k]; }

  // Gives the items of C's entries their new positions, in the same array or another.
  void move(void* to, const void* from, size_t size) const {
    const auto move_range = [&](Range range) {
      const Index first = std::ranges::lower_bound(cuts_, range.begin) - cuts_.begin();
      const Index last = std::ranges::lower_bound(cuts_, range.end) - cuts_.begin();

      for (Index step = 0; step <= last - first; ++step) {
        const Index run = removes_ ? first + step : last - step;
        const Index begin = run == first ? range.begin : cuts_[run - 1] + removes_;
        const Index end = run == last ? range.end : cuts_[run];
        if (run > 0 || to != from)
          std::memmove(item_at(to, moved(begin, run), size), item_at(from, begin, size),
                       (end - begin) * size);
      }
    };

    if (to == from) return move_range({0, C_.entries()});
    parallel_for(C_.entries(), move_range, threshold::splice::nanoseconds_per_byte * size);
  }

  // Into the same array or another of the same width.
  void move_offsets(IndexArray& to) const {
    const Index first = &to == &C_.offsets ? T_.row_of_line(T_.line_of_entry(0)) : 0;
    const auto move_range = [&](Range range) {
      C_.offsets.visit([&]<class Item>(const Item* from) {
        shift_rows(to.as<Item>(), from, {first + range.begin, first + range.end});
      });
    };
    parallel_for(C_.nrows + 1 - first, move_range, threshold::splice::nanoseconds_per_row);
  }

 private:
  Index moved(Index position, Index cuts) const {
    return removes_ ? position - cuts : position + cuts;
  }

  // From one of T's rows to the next, they all move by as much.
  template <class Item>
  void shift_rows(Item* to, const Item* from, Range rows) const {
    for (Index line = T_.lines_within(rows).begin; rows.size() > 0; ++line) {
      const Index end = line < T_.lines() ? std::min(T_.row_of_line(line) + 1, rows.end) : rows.end;
      const auto shift = static_cast<Item>(moved(0, before_[T_.offsets[line]]));
      for (Index row = rows.begin; row < end; ++row) to[row] = from[row] + shift;
      rows.begin = end;
    }
  }

  const Pattern& C_;
  const Pattern& T_;
  bool removes_;
  Buffer<Index> ranks_;   // of T's entries, among C's
  Buffer<Index> before_;  // how many of the cuts come before each
  List<Index> cuts_;      // the ranks of those that are added, or removed
};

bool suits(const Matrix& C, const WriteBatch& batch) {
  const Index removed = batch.removed ? batch.removed->entries() : 0;
  if (C.pattern->layout != Layout::sparse || C.is_borrowed() || batch.size() == 0 ||
      batch.size() > C.entries() / threshold::splice::entries_per_cut)
    return false;

  if (C.entries() + batch.size() > UINT32_MAX && C.pattern->offsets.item_size() < sizeof(Index))
    return false;
  if (removed > 0) return removed == batch.size();

  const Matrix& T = batch.set;
  return !C.is_iso() || (T.is_iso() && !batch.accum &&
                         std::memcmp(T.values->at(0), C.values->at(0), C.type()->size) == 0);
}

// Whether an array has room for so many items, and not much more.
bool fits(size_t bytes, size_t item_size, Index items) {
  const Index room = bytes / item_size;
  return items <= room && room - items <= 2 * items / threshold::splice::entries_per_spare;
}

void write_values(Values& values, const Matrix& T, const Cuts& cuts,
                  const std::optional<BinaryOp>& accum) {
  for (Index k = 0; k < T.entries(); ++k) {
    std::byte* const own = values.at(cuts.position_of(k));
    if (accum && !cuts.is_new(k)) {
      map(*accum, own, Value(accum->x, own, accum->x).data(), T.values->at(k), 1);
    } else {
      std::memcpy(own, T.values->at(k), values.type->size);
    }
  }
}

}  // namespace

std::optional<Matrix> splice(const Matrix& C, const WriteBatch& batch, Layouts allowed,
                             bool is_private) {
  if (!suits(C, batch)) return std::nullopt;

  const bool removes = batch.removed && batch.removed->entries() > 0;
  const Matrix T = compressed(removes ? structure_of(batch.removed) : batch.set);
  const Pattern& old = *C.pattern;
  const Cuts cuts(old, *T.pattern, removes);

  const Index entries = cuts.entries_after();
  if (removes && cuts.count() == 0) return C;
  if (best_layout({old.shape(), entries, old.layout}, allowed) != old.layout) return std::nullopt;

  // Within an array, one thread moves it all, which many would be waiting for.
  const bool is_own = is_private && is_unshared(C.pattern) && (C.is_iso() || is_unshared(C.values));
  const size_t width = old.columns.item_size();
  const bool is_in_place =
      is_own && Chunks(entries, 1).threads() <= threshold::splice::most_threads_in_place &&
      fits(old.columns.bytes(), width, entries + IndexArray::padding) &&
      (C.is_iso() || C.values->bytes() / C.type()->size >= entries);

  const auto pattern = start_pattern(old.nrows, old.ncols, {});
  pattern->layout = Layout::sparse;
  std::shared_ptr<Values> fresh;
  if (!is_in_place) {
    const Index room = entries + (is_own ? entries / threshold::splice::entries_per_spare : 0);
    pattern->columns = {Bytes(room + IndexArray::padding, width), entries, width};
    pattern->offsets = old.offsets.alike(old.nrows + 1);
    if (!C.is_iso()) fresh = share<Values>(C.type(), room);
  }

  // Nothing fails from here on.
  Pattern* const reused = is_in_place ? Sole<Pattern>::try_to_write(C.pattern) : nullptr;
  Pattern& to = reused != nullptr ? *reused : *pattern;
  cuts.move(to.columns.as<void>(), old.columns.as<void>(), width);
  cuts.move_offsets(to.offsets);

  if (!C.is_iso()) {
    Values& values = fresh ? *fresh : *Sole<Values>::try_to_write(C.values);
    cuts.move(values.at(0), C.values->at(0), C.type()->size);
    if (!removes) write_values(values, T, cuts, batch.accum);
  }

  if (reused != nullptr) {
    pattern->columns = {std::move(reused->columns.buffer()), entries, width};
    pattern->offsets = std::move(reused->offsets);
  }
  for (Index k = 0; k < T.entries() && !removes; ++k)
    pattern->columns.set(cuts.position_of(k), T.pattern->columns[k]);
  pattern->columns.pad();
  return Matrix{pattern, fresh ? fresh : C.values};
}

}  // namespace tessera
