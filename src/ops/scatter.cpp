#include "ops/scatter.hpp"

#include "algebra/loops.hpp"
#include "runtime/flags.hpp"
#include "runtime/threads.hpp"
#include "storage/block_reader.hpp"

namespace tessera {
namespace {

constexpr double nanoseconds_per_entry = 4;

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
  parallel_for(pattern.positions(), body, nanoseconds_per_entry * density);
}

// One for each thread.
class Scatterer {
 public:
  Scatterer(Pattern& pattern, Values& values, const Matrix& T, const std::optional<BinaryOp>& accum)
      : flags_(pattern.flags.data()),
        values_(values),
        T_(T),
        accum_(accum),
        reader_(*T.values, T.type()) {}

  // Returns the number of new entries.
  Index run(Range positions) {
    for_each_block(*T_.pattern, positions, [&](const Index* places, size_t n, Index first) {
      write(first == absent ? reader_.at(places, n) : reader_.range(first, n), places, n);
    });
    return added_;
  }

 private:
  void write(const void* given, const Index* places, size_t n) {
    uint8_t had[block_size];
    if (flags_ != nullptr) {
      uint8_t* const flags = flags_;
      for (size_t k = 0; k < n; ++k) had[k] = std::exchange(flags[places[k]], 1);
      added_ += n - count_set(had, n);
    }
    if (values_.iso) return;

    const size_t size = values_.type->size;
    if (!accum_) return scatter(values_.at(0), given, size, places, n);

    Block old(values_.type);
    Block sums(values_.type);
    gather(old.data(), values_.at(0), size, places, n);
    map(*accum_, sums.data(), old.data(), given, n);
    if (flags_ != nullptr) blend(old.data(), had, sums.data(), given, size, n);
    scatter(values_.at(0), flags_ != nullptr ? old.data() : sums.data(), size, places, n);
  }

  uint8_t* flags_;  // null if C is full
  Values& values_;
  const Matrix& T_;
  const std::optional<BinaryOp>& accum_;
  BlockReader reader_;
  Index added_ = 0;
};

}  // namespace

bool can_hold(const Matrix& C, const Matrix& T) {
  if (!C.is_iso() || T.entries() == 0) return true;
  return T.is_iso() && std::memcmp(T.values->at(0), C.values->at(0), C.type()->size) == 0;
}

void remove_from(const Matrix& C, const Pattern& places) noexcept {
  auto& pattern = const_cast<Pattern&>(*C.pattern);
  std::atomic<Index> removed = 0;

  for_each_range(places, [&, flags = pattern.flags.data()](Range range) {
    Index own = 0;
    for_each_block(places, range, [&](const Index* block, size_t n, Index /*first*/) {
      for (size_t k = 0; k < n; ++k) own += std::exchange(flags[block[k]], 0);
    });
    removed += own;
  });

  C.values->forget_derived();
  pattern.forget_derived();
  pattern.dense_entries -= removed;
}

void scatter_into(const Matrix& C, const Matrix& T, const std::optional<BinaryOp>& accum) noexcept {
  auto& pattern = const_cast<Pattern&>(*C.pattern);
  auto& values = const_cast<Values&>(*C.values);
  if (T.entries() == 0) return;

  values.forget_derived();
  std::atomic<Index> added = 0;
  for_each_range(*T.pattern,
                 [&](Range range) { added += Scatterer(pattern, values, T, accum).run(range); });

  if (added == 0) return;
  pattern.forget_derived();
  pattern.dense_entries += added;
}

}  // namespace tessera
