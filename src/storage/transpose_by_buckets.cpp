// The entries are dealt to buckets of neighbouring columns, straight into the result's arrays. Each
// bucket is then put in order by counting, while it is in the cache.

#include "storage/transpose_by_buckets.hpp"

#include <numeric>

#include "kernels/block/transpose.hpp"
#include "plan/thresholds/storage.hpp"
#include "runtime/radix_sort.hpp"
#include "runtime/threads.hpp"
#include "storage/row_blocks.hpp"

namespace tessera {
namespace {

// Until its bucket is in order, an entry has a key for its row: that, and its column's low bits.
class Transposer {
 public:
  Transposer(const Matrix& A, int low_bits)
      : A_(A),
        pattern_(*A.pattern),
        low_bits_(low_bits),
        buckets_(((pattern_.ncols - 1) >> low_bits) + 1),
        threads_(threads_for(static_cast<double>(A.entries()) *
                             threshold::buckets::nanoseconds_per_entry)),
        starts_(buckets_ + 1),
        offsets_(pattern_.ncols + 1, A.entries()),
        rows_(A.entries(), pattern_.nrows),
        values_(A.is_iso() ? nullptr : share<Values>(A.type(), A.entries())) {}

  Matrix run() {
    with_item_size(values_ ? A_.type()->size : 0, [&](auto size) {
      List<uint32_t> cursors = place_buckets();
      for_each_part([&](size_t part, Range own) { deal(own, &cursors[part * buckets_], size); });

      List<Bytes> rooms(threads_);
      run_tasks(buckets_, threads_, Schedule::dynamic,
                [&](size_t bucket, int thread) { put_in_order(bucket, rooms[thread], size); });
    });

    offsets_.set(0, 0);
    return {
        pattern_from_offsets(pattern_.ncols, pattern_.nrows, std::move(offsets_), std::move(rows_)),
        values_ ? values_ : A_.values};
  }

 private:
  void for_each_part(FunctionRef<void(size_t part, Range entries)> work) const {
    run_tasks(threads_, threads_, Schedule::fixed, [&](size_t part, int /*thread*/) {
      work(part, share_of(A_.entries(), part, threads_));
    });
  }

  // Returns where each part's entries go in each bucket.
  List<uint32_t> place_buckets() {
    List<uint32_t> cursors(threads_ * buckets_);
    for_each_part([&](size_t part, Range entries) {
      count_columns(pattern_.columns.as<uint32_t>(), entries, 0, low_bits_,
                    &cursors[part * buckets_]);
    });

    for (size_t bucket = 0; bucket < buckets_; ++bucket) {
      uint32_t next = starts_[bucket];
      for (int part = 0; part < threads_; ++part) {
        next += std::exchange(cursors[part * buckets_ + bucket], next);
      }
      starts_[bucket + 1] = next;
    }
    return cursors;
  }

  template <class Size>
  void deal(Range entries, uint32_t* cursors, Size size) {
    const MovedEntries moved{pattern_.columns.as<uint32_t>(), A_.values->at(0),
                             values_ ? values_->at(0) : nullptr};

    for_each_row_block(pattern_, entries, [&](Range block, const uint32_t* rows) {
      deal_to_buckets(moved, size, block, rows, low_bits_, cursors, rows_.as<uint32_t>());
    });
  }

  template <class Size>
  void put_in_order(size_t bucket, Bytes& room, Size size) {
    const uint32_t begin = starts_[bucket];
    const size_t n = starts_[bucket + 1] - begin;
    const int shift = low_bits_;

    const Index width = std::min<Index>(Index{1} << shift, pattern_.ncols - (bucket << shift));

    room.make_room(n * (sizeof(uint32_t) + size) + 1);
    auto* const rows = rows_.as<uint32_t>();
    auto* const keys = reinterpret_cast<uint32_t*>(room.data());
    void* const from = keys + n;
    void* const to = values_ ? values_->at(0) : nullptr;
    std::copy_n(rows + begin, n, keys);
    if (size > 0) std::memcpy(from, item_at(to, begin, size), n * size);

    uint32_t* const cursors = offsets_.as<uint32_t>() + 1 + (bucket << shift);
    sort_bucket({keys, from, to}, size, {begin, begin + n}, shift, cursors, width, rows);
  }

  const Matrix& A_;
  const Pattern& pattern_;
  int low_bits_;
  size_t buckets_;
  int threads_;

  List<uint32_t> starts_;
  IndexArray offsets_;
  IndexArray rows_;
  std::shared_ptr<Values> values_;
};

}  // namespace

std::optional<Matrix> transpose_by_buckets(const Matrix& A) {
  const Pattern& pattern = *A.pattern;
  if (pattern.columns.item_size() != sizeof(uint32_t) || pattern.nrows > UINT32_MAX ||
      A.entries() > UINT32_MAX || suits_hypersparse(pattern.ncols, A.entries()))
    return std::nullopt;

  const int column_bits = bits_of(pattern.ncols - 1);
  const int wanted = std::min(bits_of(A.entries() / threshold::buckets::entries_per_bucket),
                              threshold::buckets::usual_bucket_bits);
  const int most = std::min(32 - bits_of(pattern.nrows - 1), threshold::buckets::most_low_bits);
  const int low_bits = std::clamp(column_bits - wanted, 0, most);
  if (column_bits - low_bits > threshold::buckets::most_bucket_bits) return std::nullopt;

  return Transposer(A, low_bits).run();
}

}  // namespace tessera
