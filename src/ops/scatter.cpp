#include "ops/scatter.hpp"

#include "algebra/loops.hpp"
#include "runtime/flags.hpp"
#include "runtime/threads.hpp"
#include "storage/block_reader.hpp"

namespace tessera {
namespace {

constexpr double nanoseconds_per_entry = 4;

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
    const Pattern& pattern = *T_.pattern;
    size_t n = 0;

    for (Index first = positions.begin; first < positions.end;) {
      if (pattern.is_dense()) {
        for (n = 0; n + 64 <= block_size && first < positions.end; first += 64) {
          for_each_flagged(pattern.flags.data(), first, std::min(first + 64, positions.end),
                           [&](Index position) { places_[n++] = position; });
        }
        write(reader_.at(places_, n), n);
        continue;
      }

      Index rows[block_size];
      n = std::min<Index>(block_size, positions.end - first);
      pattern.locate({first, first + n}, rows, places_);
      for (size_t k = 0; pattern.nrows > 1 && k < n; ++k) places_[k] += rows[k] * pattern.ncols;
      write(reader_.range(std::exchange(first, first + n), n), n);
    }
    return added_;
  }

 private:
  void write(const void* given, size_t n) {
    uint8_t had[block_size];
    if (flags_ != nullptr) {
      uint8_t* const flags = flags_;
      for (size_t k = 0; k < n; ++k) had[k] = std::exchange(flags[places_[k]], 1);
      added_ += n - count_set(had, n);
    }
    if (values_.iso) return;

    const size_t size = values_.type->size;
    if (!accum_) return scatter(values_.at(0), given, size, places_, n);

    Block old(values_.type);
    Block sums(values_.type);
    gather(old.data(), values_.at(0), size, places_, n);
    map(*accum_, sums.data(), old.data(), given, n);
    if (flags_ != nullptr) blend(old.data(), had, sums.data(), given, size, n);
    scatter(values_.at(0), flags_ != nullptr ? old.data() : sums.data(), size, places_, n);
  }

  uint8_t* flags_;  // null if C is full
  Values& values_;
  const Matrix& T_;
  const std::optional<BinaryOp>& accum_;
  BlockReader reader_;
  Index places_[block_size];
  Index added_ = 0;
};

}  // namespace

void scatter_into(const Matrix& C, const Matrix& T, const std::optional<BinaryOp>& accum) noexcept {
  auto& pattern = const_cast<Pattern&>(*C.pattern);
  auto& values = const_cast<Values&>(*C.values);
  if (T.entries() == 0) return;

  values.forget_derived();
  std::atomic<Index> added = 0;
  const Index positions = T.pattern->positions();
  parallel_for(
      positions, [&](Range range) { added += Scatterer(pattern, values, T, accum).run(range); },
      nanoseconds_per_entry * static_cast<double>(T.entries()) / static_cast<double>(positions));

  if (added == 0) return;
  pattern.compressed.drop();
  pattern.dense_entries += added;
}

}  // namespace tessera
