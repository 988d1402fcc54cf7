#include "ops/multiply/spmv/pull.hpp"

#include "kernels/block/pull.hpp"
#include "ops/ewise/selection.hpp"
#include "ops/multiply/spmv/row_pull.hpp"
#include "ops/multiply/spmv/terms.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/counters.hpp"
#include "runtime/flags.hpp"
#include "runtime/off_stack.hpp"
#include "storage/entry_walks.hpp"

namespace tessera {
namespace {

// The places of the product that may have an entry.
PatternPtr wanted_places(const VectorOperands& operands, const Pattern& lines) {
  const bool has_list =
      operands.mask && !operands.mask_rule.complement && !operands.mask->pattern->is_dense();
  const PatternPtr all = has_list ? full_pattern(operands.shape()) : filled_rows(lines);
  return operands.masked(structure_of(all)).pattern;
}

// Works out the entries at a range of the positions of `places`.
class Puller {
 public:
  Puller(const VectorOperands& operands, const Matrix& lines, const Pattern& places, Values* sums,
         uint8_t* found)
      : operands_(operands),
        lines_(*lines.pattern),
        places_(places),
        sums_(sums),
        found_(found),
        terms_(operands, *lines.values) {}

  void run(Range positions) {
    std::memset(found_ + positions.begin, 0, positions.size());
    if (sums_) std::memset(sums_->at(positions.begin), 0, positions.size() * sums_->type->size);

    for (Index first = positions.begin; first < positions.end; first += block_size) {
      list_wanted({first, std::min(first + block_size, positions.end)});
      if (!operands_.stops_early()) {
        walk<false>(absent);
        continue;
      }

      // In rounds that take ever more entries of the lines that are not yet settled.
      walk<true>(absent);
      for (Index most = 2; !operands_.takes_one_term() && list_unfinished(); most *= 2)
        walk<false>(most);
    }
    count(Counter::vector_terms, visited_);
  }

 private:
  Index place_at(Index position) const {
    return places_.is_dense() ? position : places_.columns[position];
  }

  // All the lines are found before any is read, so that the cache misses overlap.
  void list_wanted(Range positions) {
    size_t n = 0;
    for_each_flagged(places_.flags.data(), positions.begin, positions.end,
                     [&](Index position) { wanted_[n++] = position; });

    for (size_t w = 0; w < n; ++w) {
      entries_[w] = lines_.row_entries(place_at(wanted_[w]));
      __builtin_prefetch(lines_.columns.buffer().data() +
                         entries_[w].begin * lines_.columns.item_size());
    }
    wanted_count_ = n;
  }

  // Those with entries left, whose sum of bools is not yet the terminal one. False if there are
  // none.
  bool list_unfinished() {
    const std::byte terminal = *terminal_of(operands_.semiring.add)->data();
    const std::byte* sums = sums_->at(0);
    size_t n = 0;
    for (size_t w = 0; w < wanted_count_; ++w) {
      wanted_[n] = wanted_[w];
      entries_[n] = entries_[w];
      n +=
          static_cast<int>(entries_[n].size() > 0) & static_cast<int>(sums[wanted_[n]] != terminal);
    }
    wanted_count_ = n;
    return n > 0;
  }

  template <bool stops_at_first>
  void walk(Index most) {
    const Pattern& x = *operands_.x.pattern;
    lines_.columns.visit([&](const auto* indices) {
      if (x.layout == Layout::bitmap) {
        walk<stops_at_first>(most, indices,
                             [flags = x.flags.data()](Index k) { return flags[k] ? k : absent; });
      } else {
        walk<stops_at_first>(most, indices, [&](Index k) { return x.find(0, k); });
      }
    });
    add_terms();
  }

  template <bool stops_at_first, class Ix, class Finder>
  void walk(Index most, const Ix* indices, const Finder& find_in_x) {
    const auto take_term = [this](size_t w, Index in_x, Index in_A) {
      take(wanted_[w], in_x, in_A);
    };
    visited_ +=
        pull_terms<stops_at_first>(entries_, wanted_count_, most, indices, find_in_x, take_term);
  }

  void take(Index position, Index in_x, Index in_A) {
    if (sums_ == nullptr) {
      found_[position] = 1;
      return;
    }

    const size_t t = terms_.size++;
    slots_[t] = position;
    terms_.in_x[t] = in_x;
    terms_.in_A[t] = in_A;
    terms_.places[t] = place_at(position);
    if (terms_.size == block_size) add_terms();
  }

  void add_terms() {
    if (terms_.size == 0) return;
    terms_.add_to(sums_->data.data(), found_, slots_);
    terms_.size = 0;
  }

  const VectorOperands& operands_;
  const Pattern& lines_;
  const Pattern& places_;
  Values* sums_;  // null if the product is constant
  uint8_t* found_;
  TermBlock terms_;
  Index visited_ = 0;

  size_t wanted_count_ = 0;
  Index wanted_[block_size];
  Range entries_[block_size];
  Index slots_[block_size];
};

}  // namespace

Matrix pull(const VectorOperands& given, const Matrix& columns, const DirectionPlan& plan) {
  count(Counter::pulls);
  PatternPtr places = wanted_places(given, *columns.pattern);
  if (places->entries() == 0) return empty_matrix(given.type(), 1, places->ncols);

  const bool has_dense_vector = given.x.pattern->is_dense() || plan.spreads_vector;
  if (has_dense_vector && !columns.pattern->is_hypersparse() &&
      (places->is_dense() || places->entries() > places->ncols / threshold::spmv::sparsest_fused)) {
    if (auto product = pull_whole_rows(given, columns, places, plan)) return *std::move(product);
  }

  VectorOperands operands = given.unfused(plan.terms);
  if (plan.spreads_vector) operands.x = in_layout(given.x, Layout::bitmap);

  const Index positions = places->positions();
  Buffer<uint8_t> found(positions);
  const auto sums = operands.constant ? nullptr : share<Values>(operands.type(), positions);
  parallel_for(
      positions,
      [&](Range range) {
        OffStack<Puller>(operands, columns, *places, sums.get(), found.data())->run(range);
      },
      plan.nanoseconds / static_cast<double>(positions));

  const ValuesPtr values = sums ? sums : iso_values(*operands.constant);
  if (!places->is_dense()) return Selection(places, found).of({places, values});

  const Index entries = count_flags(found);
  return {bitmap_pattern(places->shape(), std::move(found), entries), values};
}

}  // namespace tessera
