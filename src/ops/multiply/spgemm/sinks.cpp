#include "ops/multiply/spgemm/sinks.hpp"

#include "runtime/off_stack.hpp"

namespace tessera {
namespace {

// Pages double in size up to this many entries.
constexpr size_t largest_page = size_t{1} << 16;

void clear(void* items, size_t bytes) {
  const auto clear_range = [&](Range range) {
    std::memset(item_at(items, range.begin, 1), 0, range.size());
  };
  parallel_for(bytes, clear_range, 0.2);
}

}  // namespace

template <class Ix>
CountCollector<Ix>::CountCollector(const PatternPtr& mask, const Arithmetic& arithmetic,
                                   const ValueFilter* filter)
    : mask_(mask),
      arithmetic_(arithmetic),
      filter_(filter),
      counts_(mask->entries(), arithmetic.sum_type->size) {
  clear(counts_.data(), counts_.size());
}

template <class Ix>
void CountCollector<Ix>::put(Shift /*shift*/, const Ix* positions, const void* sums, size_t n) {
  scatter(counts_.data(), sums, arithmetic_.sum_type->size, positions, n);
}

template <class Ix>
std::optional<Slots<Ix>> CountCollector<Ix>::slots_from(Ix first) {
  return Slots<Ix>{item_at(counts_.data(), first, arithmetic_.sum_type->size), nullptr, first};
}

template <class Ix>
Matrix CountCollector<Ix>::finish() {
  const Type* counter = arithmetic_.sum_type;
  const Selection selection(mask_, [&](Range entries, uint8_t* flags) {
    const void* counts = item_at(counts_.data(), entries.begin, counter->size);
    cast(flags, type_of<bool>(), counts, counter, entries.size());
    if (filter_ == nullptr) return;

    const OffStack<Block> values(arithmetic_.type());
    arithmetic_.values_of_counts(values->data(), counts, entries.size());
    filter_->apply(values->data(), values->type(), flags, entries.size());
  });

  const bool is_constant = arithmetic_.path == Arithmetic::Path::constant;
  const auto values = is_constant ? nullptr : share<Values>(arithmetic_.type(), selection.kept());
  if (!is_constant) {
    selection.for_each_block(counts_.data(), counter, [&](Range kept, const void* counts) {
      arithmetic_.values_of_counts(item_at(values->data.data(), kept.begin, values->type->size),
                                   counts, kept.size());
    });
  }

  counts_ = {};
  return {selection.pattern(), is_constant ? iso_values(*arithmetic_.term) : values};
}

template <class Ix>
AlignedCollector<Ix>::AlignedCollector(const PatternPtr& mask, const Type* type,
                                       const ValueFilter* filter)
    : mask_(mask),
      filter_(filter),
      values_(share<Values>(type, mask->entries())),
      present_(mask->entries()) {
  clear(present_.data(), present_.size());

  // The filter reads whole blocks, gaps included.
  if (filter != nullptr) clear(values_->data.data(), values_->bytes());
}

template <class Ix>
void AlignedCollector<Ix>::put(Shift /*shift*/, const Ix* positions, const void* sums, size_t n) {
  uint8_t* present = present_.data();
  for (size_t t = 0; t < n; ++t) present[positions[t]] = 1;
  scatter(values_->data.data(), sums, values_->type->size, positions, n);
}

template <class Ix>
std::optional<Slots<Ix>> AlignedCollector<Ix>::slots_from(Ix first) {
  return Slots<Ix>{item_at(values_->data.data(), first, values_->type->size),
                   present_.data() + first, first};
}

template <class Ix>
Matrix AlignedCollector<Ix>::finish() {
  const Selection selection(mask_, [&](Range entries, uint8_t* flags) {
    std::memcpy(flags, &present_[entries.begin], entries.size());
    if (filter_ != nullptr)
      filter_->apply(values_->at(entries.begin), values_->type, flags, entries.size());
  });
  present_ = {};
  selection.compact_in_place(*values_);
  return {selection.pattern(), values_};
}

template <class Ix>
void ListCollector<Ix>::put(Shift shift, const Ix* positions, const void* sums, size_t n) {
  if (filter_ == nullptr) return append(shift.thread, positions, sums, n);

  uint8_t passed[batch_size];
  std::memset(passed, 1, n);
  filter_->apply(sums, type_, passed, n);

  Ix kept[batch_size] = {};
  size_t count = 0;
  for (size_t t = 0; t < n; ++t) {
    kept[count] = static_cast<Ix>(t);
    count += passed[t];
  }

  const OffStack<Room<batch_size>> values(type_);
  gather(values->data(), sums, type_->size, kept, count);
  for (size_t t = 0; t < count; ++t) kept[t] = positions[kept[t]];
  append(shift.thread, kept, values->data(), count);
}

template <class Ix>
void ListCollector<Ix>::append(int thread, const Ix* positions, const void* sums, size_t n) {
  List<Page>& pages = pages_[thread];
  const size_t capacity = pages.empty() ? 0 : pages.back().positions.size();
  if (pages.empty() || pages.back().used + n > capacity) {
    const size_t size = std::clamp(2 * capacity, batch_size, largest_page);
    Page fresh{Buffer<Ix>(size), Bytes(size, type_->size)};
    pages.push_back(std::move(fresh));
  }

  Page& page = pages.back();
  std::copy_n(positions, n, page.positions.data() + page.used);
  std::memcpy(item_at(page.values.data(), page.used, type_->size), sums, n * type_->size);
  page.used += n;
  selection_.add(positions, n);
}

template <class Ix>
Matrix ListCollector<Ix>::finish() {
  selection_.close();
  const auto values = share<Values>(type_, selection_.kept());
  const int threads = threads_for(static_cast<double>(selection_.kept()) * 3);

  run_tasks(pages_.size(), threads, Schedule::dynamic, [&](size_t owner, int /*thread*/) {
    for (Page& page : pages_[owner]) {
      Ix* positions = page.positions.data();
      selection_.rank(positions, positions, page.used);
      scatter(values->data.data(), page.values.data(), type_->size, positions, page.used);
      page = {};
    }
  });
  return {selection_.pattern(), values};
}

template <class Ix>
void Reducer<Ix>::put(Shift shift, const Ix* /*positions*/, const void* sums, size_t n) {
  const Type* product_type = arithmetic_.type();
  const void* values = sums;

  std::optional<OffStack<Room<batch_size>>> counted;
  if (arithmetic_.counts_only()) {
    std::byte* const room = counted.emplace(product_type)->data();
    arithmetic_.values_of_counts(room, sums, n);
    values = room;
  }

  if (type_ == product_type) return totals_[shift.tile].add(values, type_, n);

  const OffStack<Room<batch_size>> converted(type_);
  cast(converted->data(), type_, values, product_type, n);
  totals_[shift.tile].add(converted->data(), type_, n);
}

template <class Ix>
Sum Reducer<Ix>::finish() {
  for (size_t tile = 1; tile < totals_.size(); ++tile) totals_[0].add(totals_[tile]);
  return totals_[0];
}

template class CountCollector<uint32_t>;
template class CountCollector<uint64_t>;
template class AlignedCollector<uint32_t>;
template class AlignedCollector<uint64_t>;
template class ListCollector<uint32_t>;
template class ListCollector<uint64_t>;
template class Reducer<uint32_t>;
template class Reducer<uint64_t>;

}  // namespace tessera
