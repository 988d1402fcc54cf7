#include "ops/selection.hpp"

namespace tessera {
namespace {

constexpr Index word_bits = 64;
constexpr double nanoseconds_per_word = 30;

// One more than the entries need, so that the end of the last row has a rank too.
Index words_for(Index entries) {
  return entries / word_bits + 1;
}

}  // namespace

Flags::Flags(Index entries) : bytes_(words_for(entries), word_bits), entries_(entries) {
  std::memset(bytes_.data() + entries, 0, bytes_.size() - entries);
}

void Flags::clear() {
  parallel_for(
      entries_, [&](Range range) { std::memset(data() + range.begin, 0, range.size()); }, 0.1);
}

Selection::Selection(PatternPtr from, Flags flags)
    : kernels_(kernels<uint32_t>().selection),
      from_(std::move(from)),
      words_(words_for(from_->entries())),
      chunks_(words_.size(), nanoseconds_per_word) {
  List<Index> before(chunks_.count());
  chunks_.run([&](size_t chunk, Range words) {
    before[chunk] =
        kernels_.pack(flags.data() + words.begin * word_bits, words.size(), &words_[words.begin]);
  });

  for (Index& count : before) kept_ += std::exchange(count, kept_);
  if (chunks_.count() == 1) return;

  chunks_.run([&](size_t chunk, Range words) {
    for (Index word = words.begin; word < words.end; ++word) words_[word].before += before[chunk];
  });
}

void Selection::compact(void* to, const void* from, size_t item_size) const {
  chunks_.run([&](size_t /*chunk*/, Range words) {
    kernels_.compact(item_at(to, words_[words.begin].before, item_size),
                     item_at(from, words.begin * word_bits, item_size), item_size,
                     &words_[words.begin], words.size());
  });
}

PatternPtr Selection::pattern() const {
  if (kept_ == from_->entries()) return from_;
  if (kept_ == 0) return empty_pattern(from_->nrows, from_->ncols);

  IndexArray columns = from_->columns.alike(kept_);
  compact(columns.as<std::byte>(), from_->columns.as<std::byte>(), columns.item_size());

  IndexArray offsets = from_->offsets.alike(from_->offsets.size());
  parallel_for(offsets.size(), [&](Range lines) {
    const size_t size = offsets.item_size();
    kernels_.rank(item_at(offsets.as<std::byte>(), lines.begin, size),
                  item_at(from_->offsets.as<std::byte>(), lines.begin, size), size, lines.size(),
                  words_.data());
  });

  if (from_->is_hypersparse()) {
    return pattern_from_runs(from_->nrows, from_->ncols, from_->names, offsets, std::move(columns));
  }
  return pattern_from_offsets(from_->nrows, from_->ncols, std::move(offsets), std::move(columns));
}

Matrix Selection::of(const Matrix& A) const {
  if (A.is_iso() || kept_ == A.entries()) return {pattern(), A.values};

  const auto values = share<Values>(A.type(), kept_);
  compact(values->data.data(), A.values->data.data(), A.type()->size);
  return {pattern(), values};
}

// Each chunk closes its own gaps, and then the chunks move down one after another.
void Selection::compact_in_place(Values& values) const {
  if (kept_ == from_->entries()) return;

  const size_t size = values.type->size;
  const auto start_of = [&](Range words) {
    return item_at(values.data.data(), words.begin * word_bits, size);
  };

  chunks_.run([&](size_t /*chunk*/, Range words) {
    kernels_.compact(start_of(words), start_of(words), size, &words_[words.begin], words.size());
  });

  for (size_t chunk = 1; chunk < chunks_.count(); ++chunk) {
    const Range words = chunks_[chunk];
    const Index begin = words_[words.begin].before;
    const Index end = words.end < words_.size() ? words_[words.end].before : kept_;
    std::memmove(item_at(values.data.data(), begin, size), start_of(words), (end - begin) * size);
  }
  values.data.shrink_to(kept_ * size);
}

}  // namespace tessera
