#include "storage/entry_sort.hpp"

#include <cinttypes>

#include "kernels/block/binary.hpp"
#include "plan/thresholds/storage.hpp"
#include "runtime/error.hpp"
#include "runtime/radix_sort.hpp"
#include "storage/assembly.hpp"
#include "storage/cursors.hpp"

namespace tessera {
namespace {

using LongKey = __uint128_t;

// Adds each value to the sum in its slot, in turn. The slots ascend.
void add_repeats(const BinaryOp& dup, void* sums, const Index* slots, const void* values,
                 const Type* type, size_t n, uint8_t* is_begun) {
  const bool needs_cast = !dup.is_closed_on(type);

  // Keeping the last value works for a user-defined type too, which has no built-in operators.
  if (dup.code == Opcode::second && !needs_cast) return scatter(sums, values, type->size, slots, n);
  if (!needs_cast) return fold_scattered(dup, sums, is_begun, slots, values, n);

  for (size_t k = 0; k < n; ++k) {
    void* sum = item_at(sums, slots[k], dup.z->size);
    const void* value = item_at(values, k, type->size);
    if (std::exchange(is_begun[slots[k]], 1) == 0) {
      cast(sum, dup.z, value, type, 1);
    } else {
      map(dup, sum, Value(dup.x, sum, dup.z).data(), Value(dup.y, value, type).data(), 1);
    }
  }
}

// A place is its row's bits and then its column's. A bucket has the places that agree in all but
// the last `key_bits`, and holds those as a Key.
template <class Key, class Place>
class Sorter {
 public:
  Sorter(const UnpackedEntries& entries, const std::optional<BinaryOp>& dup, int key_bits)
      : entries_(entries),
        dup_(dup),
        key_bits_(key_bits),
        buckets_(size_t{1} << (entries.row_bits.count + entries.column_bits.count - key_bits)),
        threads_(threads_for(static_cast<double>(entries.count) *
                             threshold::build::nanoseconds_per_entry)),
        starts_(buckets_ + 1),
        kept_(buckets_),
        keys_(entries.count + IndexArray::padding, sizeof(Key)),
        assembly_(entries.shape.nrows, entries.shape.ncols, buckets_) {
    if (entries.type == nullptr) return;

    values_ = share<Values>(entries.type, entries.count);
    sums_ = dup && dup->z != entries.type ? share<Values>(dup->z, entries.count) : values_;
  }

  Matrix run() {
    deal();

    ScratchList<Scratch> scratch(threads_);
    run_tasks(buckets_, threads_, Schedule::dynamic,
              [&](size_t bucket, int thread) { sort_bucket(bucket, scratch[thread]); });
    scratch.clear();

    return collect();
  }

 private:
  struct Scratch {
    Buffer<Keyed<Key>> items;
    Bytes values;
    Buffer<Index> slots;
    Buffer<uint8_t> is_begun;
  };

  // The bits of a place, apart from the sorter so that they can stay in registers.
  struct Coding {
    Place place_of(Index row, Index column) const {
      return Place{row - rows.prefix} << columns.count | (column - columns.prefix);
    }
    Index row_of(Place place) const { return rows.prefix + (place >> columns.count); }
    Index column_of(Place place) const {
      return columns.prefix + (place & ((Place{1} << columns.count) - 1));
    }

    IndexBits rows;
    IndexBits columns;
  };

  Coding coding() const { return {entries_.row_bits, entries_.column_bits}; }
  Key* keys() { return reinterpret_cast<Key*>(keys_.data()); }

  // Calls visit(entry, place, address of the value).
  template <class Visitor>
  void for_each_place(Range range, Visitor visit) const {
    const Coding code = coding();
    EntryBlock block;
    for (Index first = range.begin; first < range.end;) {
      const size_t n = entries_.locate({first, std::min(first + block_size, range.end)}, block);
      const Index* rows = block.rows;
      const Index* columns = block.columns;
      const Strided values = block.values;
      for (size_t k = 0; k < n; ++k)
        visit(first + k, code.place_of(rows[k], columns[k]), values.at(k));
      first += n;
    }
  }

  void deal() {
    const size_t parts = buckets_ == 1 ? 1 : threads_;
    ScratchList<Index> cursors(parts * buckets_);
    const auto in_parts = [&](const auto& work) {
      run_tasks(parts, threads_, Schedule::fixed, [&](size_t part, int /*thread*/) {
        work(share_of(entries_.count, part, parts), &cursors[part * buckets_]);
      });
    };

    in_parts([&](Range range, Index* counts) {
      for_each_place(range, [counts, shift = key_bits_](Index, Place place, const void*) {
        ++counts[place >> shift];
      });
    });

    for (size_t bucket = 0; bucket < buckets_; ++bucket) {
      Index next = starts_[bucket];
      for (size_t part = 0; part < parts; ++part) {
        next += std::exchange(cursors[part * buckets_ + bucket], next);
      }
      starts_[bucket + 1] = next;
    }

    in_parts([&](Range range, Index* own) {
      with_item_size(values_ ? entries_.type->size : 0,
                     [&](auto size) { deal_range(range, own, size); });
    });
  }

  // There are more buckets than the processor follows by itself, so each one's next line is
  // fetched.
  template <class Size>
  void deal_range(Range range, Index* cursors, Size size) {
    void* values = values_ ? values_->data.data() : nullptr;

    for_each_place(range,
                   [=, to = keys(), shift = key_bits_](Index, Place place, const void* from) {
                     const Index position = cursors[place >> shift]++;
                     to[position] = static_cast<Key>(place & ((Place{1} << shift) - 1));
                     __builtin_prefetch(to + position + cache_line / sizeof(Key), 1);
                     if (size == 0) return;

                     move_item(item_at(values, position, size), from, size);
                     __builtin_prefetch(item_at(values, position, size) + cache_line, 1);
                   });
  }

  // Leaves the distinct places at the start of the bucket.
  void sort_bucket(size_t bucket, Scratch& scratch) {
    const Index begin = starts_[bucket];
    const size_t n = starts_[bucket + 1] - begin;
    if (n == 0) return;

    Key* const own = keys() + begin;
    scratch.items.make_room(2 * n);
    Keyed<Key>* items = scratch.items.data();
    for (size_t k = 0; k < n; ++k) items[k] = {own[k], static_cast<decltype(items->ordinal)>(k)};

    const int in_order = entries_.columns_ascend ? entries_.column_bits.count : 0;
    if (in_order < key_bits_) {
      items = radix_sort(items, items + n, n,
                         [in_order](const Keyed<Key>& item) { return item.key >> in_order; });
    }

    const Coding code = coding();
    const Place leading = Place{bucket} << key_bits_;
    Assembly::Tally tally;
    size_t kept = 0;
    for (size_t k = 0; k < n; ++k) {
      if (k > 0 && items[k].key == items[k - 1].key) continue;
      own[kept++] = items[k].key;
      tally.add(code.row_of(leading | items[k].key));
    }
    kept_[bucket] = kept;
    assembly_.record(bucket, tally);

    if (values_) sort_values(bucket, items, scratch);
  }

  void sort_values(size_t bucket, const Keyed<Key>* items, Scratch& scratch) {
    const Index begin = starts_[bucket];
    const size_t n = starts_[bucket + 1] - begin;
    const Type* type = entries_.type;

    scratch.values.make_room(n * type->size);
    std::byte* const sorted = scratch.values.data();
    with_item_size(type->size, [=, from = values_->at(begin)](auto size) {
      for (size_t k = 0; k < n; ++k) {
        move_item(item_at(sorted, k, size), item_at(from, items[k].ordinal, size), size);
      }
    });
    if (kept_[bucket] == n && !has_start())
      return cast(sums_->at(begin), sums_->type, sorted, type, n);

    scratch.slots.make_room(n);
    for (size_t k = 0, slot = 0; k < n; ++k) {
      const bool repeats = k > 0 && items[k].key == items[k - 1].key;
      if (repeats && !dup_) refuse(Place{bucket} << key_bits_ | items[k].key);
      slot += k > 0 && !repeats;
      scratch.slots[k] = slot;
    }

    scratch.is_begun.make_room(n);
    std::memset(scratch.is_begun.data(), 0, n);
    if (has_start()) begin_sums(bucket, scratch.is_begun.data());
    add_repeats(*dup_, sums_->at(begin), scratch.slots.data(), sorted, type, n,
                scratch.is_begun.data());
  }

  bool has_start() const { return entries_.start != nullptr && entries_.start->entries() > 0; }

  void begin_sums(size_t bucket, uint8_t* is_begun) {
    const Matrix& start = *entries_.start;
    const Coding code = coding();
    const Place leading = Place{bucket} << key_bits_;
    const Key* const own = keys() + starts_[bucket];
    PlaceCursor cursor(*start.pattern, code.row_of(leading | own[0]));

    with_item_size(start.type()->size, [&](auto size) {
      for (size_t k = 0; k < kept_[bucket]; ++k) {
        const Place place = leading | own[k];
        const Index position = cursor.find(code.row_of(place), code.column_of(place));
        if (position == absent) continue;

        is_begun[k] = 1;
        move_item(sums_->at(starts_[bucket] + k), start.values->at(position), size);
      }
    });
  }

  [[noreturn]] void refuse(Place repeated) const {
    List<Index> found;
    for_each_place({0, entries_.count}, [&](Index entry, Place place, const void* /*value*/) {
      if (place == repeated && found.size() < 2) found.push_back(entry);
    });
    fail(GrB_INVALID_VALUE, "tuples %" PRIu64 " and %" PRIu64 " are duplicates, but dup is NULL",
         found[0], found[1]);
  }

  // If no place was repeated, the values stay where they are, and the keys turn into the columns.
  Matrix collect() {
    const Index total = std::reduce(kept_.begin(), kept_.end());
    const bool has_gaps = total < entries_.count;
    const bool keys_fit = (entries_.shape.ncols > UINT32_MAX ? 8 : 4) == sizeof(Key);

    const Key* const sorted = keys();
    if (keys_fit && !has_gaps) {
      assembly_.allocate({std::move(keys_), total, sizeof(Key)});
    } else {
      assembly_.allocate();
    }
    const auto values = sums_ && has_gaps ? share<Values>(sums_->type, total) : sums_;

    run_tasks(buckets_, threads_, Schedule::dynamic, [&](size_t bucket, int /*thread*/) {
      const Coding code = coding();
      const Place leading = Place{bucket} << key_bits_;
      const Key* const own = sorted + starts_[bucket];
      const size_t n = kept_[bucket];

      auto writer = assembly_.writer(bucket);
      if (values != sums_ && n > 0) {
        std::memcpy(values->at(writer.position()), sums_->at(starts_[bucket]),
                    n * values->type->size);
      }
      for (size_t k = 0; k < n; ++k) {
        const Place place = leading | own[k];
        writer.add(code.row_of(place), code.column_of(place));
      }
    });
    return {assembly_.finish(), values};
  }

  const UnpackedEntries& entries_;
  const std::optional<BinaryOp>& dup_;
  int key_bits_;
  size_t buckets_;
  int threads_;

  ScratchList<Index> starts_;
  ScratchList<Index> kept_;
  Bytes keys_;
  std::shared_ptr<Values> values_;
  std::shared_ptr<Values> sums_;  // the same, unless `dup` gives another type
  Assembly assembly_;
};

}  // namespace

Matrix sort_entries(const UnpackedEntries& entries, const std::optional<BinaryOp>& dup) {
  const int place_bits = entries.row_bits.count + entries.column_bits.count;
  const int wanted = std::min(bits_of(entries.count / threshold::build::entries_per_bucket),
                              threshold::build::most_bucket_bits);
  const int key_bits = std::max(place_bits - wanted, 0);

  // More buckets than the entries call for are worth having, if that halves the keys.
  const int affordable =
      std::min(bits_of(entries.count / block_size), threshold::build::most_bucket_bits);
  if (place_bits - affordable <= 32 && entries.count <= UINT32_MAX)
    return Sorter<uint32_t, uint64_t>(entries, dup, std::min(key_bits, 32)).run();

  if (place_bits <= 64)
    return Sorter<uint64_t, uint64_t>(entries, dup, std::min(key_bits, 63)).run();
  return Sorter<LongKey, LongKey>(entries, dup, key_bits).run();
}

}  // namespace tessera
