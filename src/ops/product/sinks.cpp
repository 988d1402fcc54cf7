#include "ops/product/sinks.hpp"

namespace tessera {
namespace {

// Pages double in size up to this many entries.
constexpr size_t largest_page = size_t{1} << 19;

}  // namespace

template <class Ix>
Collector<Ix>::Collector(const PatternPtr& mask, const Arithmetic& arithmetic, Output output,
                         int threads)
    : mask_(mask), type_(arithmetic.type()), present_(mask->entries()) {
  present_.clear();

  if (arithmetic.path == Arithmetic::Path::constant) {
    constant_ = iso_values(*arithmetic.term);
  } else if (output == Output::aligned) {
    aligned_ = share<Values>(type_, mask->entries());
  } else {
    pages_.resize(threads);
  }
}

template <class Ix>
typename Collector<Ix>::Page& Collector<Ix>::page_with_room(int thread, size_t n) {
  List<Page>& pages = pages_[thread];
  const size_t capacity = pages.empty() ? 0 : pages.back().positions.size();

  if (pages.empty() || pages.back().used + n > capacity) {
    const size_t size = std::clamp(2 * capacity, batch_size, largest_page);
    pages.push_back({Buffer<Ix>(size), Bytes(size, type_->size)});
  }
  return pages.back();
}

template <class Ix>
void Collector<Ix>::put(Shift shift, const Ix* positions, const void* values, size_t n) {
  uint8_t* present = present_.data();
  for (size_t t = 0; t < n; ++t) present[positions[t]] = 1;

  if (aligned_) {
    scatter(aligned_->data.data(), values, type_->size, positions, n);
  } else if (!constant_) {
    Page& page = page_with_room(shift.thread, n);
    std::copy_n(positions, n, &page.positions[page.used]);
    std::memcpy(item_at(page.values.data(), page.used, type_->size), values, n * type_->size);
    page.used += n;
  }
}

template <class Ix>
ValuesPtr Collector<Ix>::values_from_pages(const Selection& selection) {
  const auto values = share<Values>(type_, selection.kept());
  const int threads = threads_for(static_cast<double>(selection.kept()) * 3);

  run_tasks(pages_.size(), threads, Schedule::dynamic, [&](size_t owner, int /*thread*/) {
    for (Page& page : pages_[owner]) {
      selection.rank(page.positions.data(), page.positions.data(), page.used);
      scatter(values->data.data(), page.values.data(), type_->size, page.positions.data(),
              page.used);
      page = {};
    }
  });
  return values;
}

template <class Ix>
Matrix Collector<Ix>::finish() {
  const Selection selection(mask_, std::move(present_));

  ValuesPtr values = constant_;
  if (aligned_) {
    selection.compact_in_place(*aligned_);
    values = aligned_;
  } else if (!constant_) {
    values = values_from_pages(selection);
  }
  return {selection.pattern(), values};
}

template <class Ix>
void Reducer<Ix>::put(Shift shift, const Ix* /*positions*/, const void* values, size_t n) {
  if (type_ == product_type_) return sums_[shift.tile].add(values, type_, n);

  Room<batch_size> converted(type_);
  cast(converted.data(), type_, values, product_type_, n);
  sums_[shift.tile].add(converted.data(), type_, n);
}

template <class Ix>
Sum Reducer<Ix>::finish() {
  for (size_t tile = 1; tile < sums_.size(); ++tile) sums_[0].add(sums_[tile]);
  return sums_[0];
}

template class Collector<uint32_t>;
template class Collector<uint64_t>;
template class Reducer<uint32_t>;
template class Reducer<uint64_t>;

}  // namespace tessera
