#include "object/scatter.hpp"

#include "kernels/block/binary.hpp"
#include "ops/ewise/ranks.hpp"
#include "plan/thresholds/object.hpp"
#include "runtime/flags.hpp"
#include "runtime/threads.hpp"
#include "storage/layouts.hpp"
#include "storage/sole.hpp"

namespace tessera {
namespace {

// Calls take(places, n, first) for blocks of the entries at some positions of a pattern, with their
// positions in a dense one. `first` is the block's own position, if the pattern is compressed.
template <class Taker>
void for_each_block(const Pattern& pattern, Range positions, const Taker& take) {
  Index places[block_size];

  for (Index first = positions.begin; first < positions.end;) {
    size_t n = 0;
    if (pattern.is_dense()) {
      for (; n + 64 <= block_size && first < positions.end; first += 64) {
        for_each_flagged(pattern.flags.data(), first, std::min(first + 64, positions.end),
                         [&](Index position) { places[n++] = position; });
      }
      take(places, n, absent);
      continue;
    }

    n = std::min<Index>(block_size, positions.end - first);
    pattern.find_places({first, first + n}, places);
    take(places, n, std::exchange(first, first + n));
  }
}

void for_each_range(const Pattern& pattern, FunctionRef<void(Range)> body) {
  const auto density =
      static_cast<double>(pattern.entries()) / static_cast<double>(pattern.positions());
  parallel_for(pattern.positions(), body, threshold::scatter::nanoseconds_per_entry * density);
}

// One for each thread. It may not fail, so its little room is all on the stack.
class Scatterer {
 public:
  Scatterer(uint8_t* flags, Values* values, const Matrix& T, const std::optional<BinaryOp>& accum)
      : flags_(flags),
        values_(values),
        T_(T),
        accum_(accum),
        given_(T.type()->code == TypeCode::user ? type_of<bool>() : T.type()) {
    if (T.is_iso()) fill(given_.data(), T.values->at(0), T.type()->size, block_size);
  }

  // Returns the number of new entries.
  Index run(Range positions) {
    for_each_block(*T_.pattern, positions, [&](const Index* places, size_t n, Index first) {
      write(given_at(places, n, first), places, n);
    });
    return added_;
  }

  // The same where the places of a compressed T are known.
  void run(Range positions, const Index* places) {
    for (Index first = positions.begin; first < positions.end; first += block_size) {
      const size_t n = std::min<Index>(block_size, positions.end - first);
      write(given_at(nullptr, n, first), places + first, n);
    }
  }

 private:
  const void* given_at(const Index* places, size_t n, Index first) {
    if (T_.is_iso()) return given_.data();
    if (first != absent) return T_.values->at(first);

    gather(given_.data(), T_.values->at(0), T_.type()->size, places, n);
    return given_.data();
  }

  void write(const void* given, const Index* places, size_t n) {
    uint8_t had[block_size];
    if (flags_ != nullptr) {
      uint8_t* const flags = flags_;
      for (size_t k = 0; k < n; ++k) had[k] = std::exchange(flags[places[k]], 1);
      added_ += n - count_set(had, n);
    }
    if (values_ == nullptr) return;

    const size_t size = values_->type->size;
    if (!accum_) return scatter(values_->at(0), given, size, places, n);

    const size_t most = accumulated_bytes / size;
    for (size_t k = 0; k < n; k += most)
      accumulate(item_at(given, k, size), places + k, had + k, std::min(most, n - k));
  }

  // Inlined, its arrays would be on the stack while places are found, too.
  [[gnu::noinline]] void accumulate(const void* given, const Index* places, const uint8_t* had,
                                    size_t n) {
    const size_t size = values_->type->size;
    alignas(std::max_align_t) std::byte old[accumulated_bytes];
    alignas(std::max_align_t) std::byte sums[accumulated_bytes];

    gather(old, values_->at(0), size, places, n);
    map(*accum_, sums, old, given, n);
    if (flags_ != nullptr) blend(old, had, sums, given, size, n);
    scatter(values_->at(0), flags_ != nullptr ? old : sums, size, places, n);
  }

  // A whole block, unless it is of double-precision complex numbers.
  static constexpr size_t accumulated_bytes = block_size * sizeof(double);

  uint8_t* flags_;  // null if C is full
  Values* values_;  // null if it is iso
  const Matrix& T_;
  const std::optional<BinaryOp>& accum_;
  Block given_;
  Index added_ = 0;
};

bool can_hold(const Matrix& C, const Matrix& T) {
  if (!C.is_iso() || T.entries() == 0) return true;
  return T.is_iso() && std::memcmp(T.values->at(0), C.values->at(0), C.type()->size) == 0;
}

// A block of a user's values would not fit on the stack.
Matrix as_given(const Matrix& T) {
  return T.type()->code == TypeCode::user ? expanded(compressed(T)) : T;
}

void remove_from(const Sole<Pattern>& bitmap, const Pattern& places) noexcept {
  Pattern& pattern = bitmap.write();
  std::atomic<Index> removed = 0;

  for_each_range(places, [&, flags = pattern.flags.data()](Range range) {
    Index own = 0;
    for_each_block(places, range, [&](const Index* block, size_t n, Index /*first*/) {
      for (size_t k = 0; k < n; ++k) own += std::exchange(flags[block[k]], 0);
    });
    removed += own;
  });

  pattern.dense_entries -= removed;
}

void set_in(const SoleParts& C, const Matrix& T, const std::optional<BinaryOp>& accum) noexcept {
  if (T.entries() == 0) return;

  Pattern* const bitmap = C.pattern ? &C.pattern->write() : nullptr;
  uint8_t* const flags = bitmap != nullptr ? bitmap->flags.data() : nullptr;
  Values* const values = C.values ? &C.values->write() : nullptr;

  std::atomic<Index> added = 0;
  for_each_range(*T.pattern,
                 [&](Range range) { added += Scatterer(flags, values, T, accum).run(range); });
  if (bitmap != nullptr) bitmap->dense_entries += added;
}

// None unless C has all the entries of T, which is compressed.
std::optional<Buffer<Index>> positions_of(const Pattern& T, const Pattern& C) {
  const Index middle = T.entries() / 2;
  if (C.find(T.row_of_line(T.line_of_entry(middle)), T.columns[middle]) == absent)
    return std::nullopt;

  Buffer<Index> positions(T.entries());
  std::atomic<bool> has_all = true;
  const auto look_up = [&](Range range) {
    for (Index first = range.begin; first < range.end && has_all; first += block_size) {
      const Range block{first, std::min(first + block_size, range.end)};
      uint8_t is_there[block_size];
      find_ranks(T, block, C, &positions[first], is_there);
      if (std::memchr(is_there, 0, block.size()) != nullptr) has_all = false;
    }
  };
  parallel_for(T.entries(), look_up, threshold::scatter::nanoseconds_per_search);
  return has_all ? std::optional(std::move(positions)) : std::nullopt;
}

bool overwrite_entries(const Matrix& C, const WriteBatch& batch) {
  if (batch.size() == 0) return true;
  if (batch.removed && batch.removed->entries() > 0) return false;

  const auto values = C.is_iso() ? std::nullopt : Sole<Values>::claim(C.values);
  if (!values) return false;

  const Matrix T = as_given(compressed(batch.set));
  const auto positions = positions_of(*T.pattern, *C.pattern);
  if (!positions) return false;

  Values& own = values->write();
  for_each_range(*T.pattern, [&](Range range) {
    Scatterer(nullptr, &own, T, batch.accum).run(range, positions->data());
  });
  return true;
}

}  // namespace

bool scatter_into(const Matrix& C, const WriteBatch& batch) {
  if (!C.pattern->is_dense()) return overwrite_entries(C, batch);

  const SoleParts own = SoleParts::claim(C);
  const bool removes = batch.removed && batch.removed->entries() > 0;
  if (!own.pattern && (removes || !C.pattern->is_full())) return false;
  if (!own.values && (!C.is_iso() || batch.accum)) return false;
  if (batch.set.pattern && !can_hold(C, batch.set)) return false;

  const Matrix T = batch.set.pattern ? as_given(batch.set) : Matrix{};
  if (removes) remove_from(*own.pattern, *batch.removed);
  if (T.pattern) set_in(own, T, batch.accum);
  return true;
}

}  // namespace tessera
