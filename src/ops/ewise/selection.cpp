#include "ops/ewise/selection.hpp"

#include "plan/thresholds/ewise.hpp"

namespace tessera {
namespace {

constexpr Index word_bits = 64;

// One more than the entries need, so that the end of the last row has a rank too.
Index words_for(Index entries) {
  return entries / word_bits + 1;
}

}  // namespace

Selection::Selection(Index items)
    : kernels_(kernels<uint32_t>().selection),
      chunks_(words_for(items), threshold::selection::nanoseconds_per_word) {
  const Index words = words_for(items);
  if (words > few_words_.size()) many_words_ = Buffer<SelectionWord>(words);
  words_ = {words > few_words_.size() ? many_words_.data() : few_words_.data(), words};
  std::memset(words_.data(), 0, words_.size() * sizeof(SelectionWord));
}

Selection::Selection(PatternPtr from) : Selection(from->entries()) {
  from_ = std::move(from);
}

Selection::Selection(PatternPtr from, Test test, double nanoseconds_per_entry)
    : Selection(std::move(from)) {
  const Index entries = from_->entries();

  const auto test_blocks = [&](Range blocks) {
    for (Index block = blocks.begin; block < blocks.end; ++block) {
      const Range range{block * block_size, std::min((block + 1) * block_size, entries)};
      uint8_t flags[block_size];
      test(range, flags);

      set(range, flags);
    }
  };
  parallel_for((entries + block_size - 1) / block_size, test_blocks,
               block_size * nanoseconds_per_entry);
  close();
}

Selection::Selection(PatternPtr from, const Buffer<uint8_t>& flags)
    : Selection(std::move(from), [&](Range entries, uint8_t* block) {
        std::memcpy(block, &flags[entries.begin], entries.size());
      }) {}

void Selection::set(Range entries, uint8_t* flags) {
  std::fill(flags + entries.size(),
            flags + (entries.size() + word_bits - 1) / word_bits * word_bits, 0);
  kernels_.pack(flags, (entries.size() + word_bits - 1) / word_bits,
                &words_[entries.begin / word_bits]);
}

void Selection::add_complement(const Selection& other, Index entries) {
  const Index last = entries / word_bits;
  for (Index word = 0; word < last; ++word) words_[word].bits |= ~other.words_[word].bits;
  words_[last].bits |= ~other.words_[last].bits & ((uint64_t{1} << entries % word_bits) - 1);
}

void Selection::get(Range entries, uint8_t* flags) const {
  // Each byte gets the eight bits, keeps its own, and carries that to its top.
  const auto spread = [](uint64_t bits) {
    constexpr uint64_t ones = 0x0101010101010101;
    return ((((bits & 0xFF) * ones & 0x8040201008040201) + 0x7F * ones) >> 7) & ones;
  };

  const SelectionWord* words = &words_[entries.begin / word_bits];
  for (Index k = 0; k < entries.size(); k += 8) {
    const uint64_t eight = spread(words[k / word_bits].bits >> k % word_bits);
    std::memcpy(flags + k, &eight, sizeof eight);
  }
}

void Selection::expand(Range entries, void* to, const void* from, size_t item_size) const {
  kernels_.expand(to, from, item_size, &words_[entries.begin / word_bits], entries.size(), kept_);
}

void Selection::place(Range entries, Values& to, const void* items) const {
  const SelectionWord* words = &words_[entries.begin / word_bits];
  kernels_.compact(to.at(words->before), items, to.type->size, words,
                   (entries.size() + word_bits - 1) / word_bits);
}

void Selection::close() {
  kept_ = kernels_.tally(words_.data(), words_.size());
}

void Selection::for_each_block(const void* items, const Type* type,
                               FunctionRef<void(Range kept, const void* items)> take) const {
  constexpr Index words_per_block = block_size / word_bits;

  chunks_.run([&](size_t /*chunk*/, Range words) {
    Block block(type);
    for (Index word = words.begin, end = 0; word < words.end; word = end) {
      end = std::min(word + words_per_block, words.end);
      while (end < words.end && kept_before(end + 1) - kept_before(word) <= block_size) ++end;

      kernels_.compact(block.data(), item_at(items, word * word_bits, type->size), type->size,
                       &words_[word], end - word);
      take({kept_before(word), kept_before(end)}, block.data());
    }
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
  if (chunks_.threads() > threshold::selection::most_threads_in_place) {
    Bytes kept(kept_, size);
    compact(kept.data(), values.data.data(), size);
    values.data = std::move(kept);
    return;
  }

  const auto start_of = [&](Range words) {
    return item_at(values.data.data(), words.begin * word_bits, size);
  };

  chunks_.run([&](size_t /*chunk*/, Range words) {
    kernels_.compact(start_of(words), start_of(words), size, &words_[words.begin], words.size());
  });

  for (size_t chunk = 1; chunk < chunks_.count(); ++chunk) {
    const Range words = chunks_[chunk];
    const Index begin = kept_before(words.begin);
    const Index end = kept_before(words.end);
    std::memmove(item_at(values.data.data(), begin, size), start_of(words), (end - begin) * size);
  }
  values.data.shrink_to(kept_ * size);
}

}  // namespace tessera
