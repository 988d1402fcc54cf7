#include "ops/multiply/spgemm/numeric.hpp"

#include "kernels/kernel_set.hpp"
#include "ops/multiply/operands/term_adder.hpp"
#include "ops/multiply/spgemm/line_walk.hpp"
#include "ops/multiply/spgemm/strip_adder.hpp"
#include "ops/multiply/spgemm/symbolic.hpp"
#include "plan/spgemm/row_plan.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/counters.hpp"
#include "runtime/off_stack.hpp"
#include "runtime/radix_sort.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

static_assert(listed_terms <= block_size);

// Short rows share a list of terms, until they have this many entries together.
constexpr size_t usual_window = 2048;

// Works out the values of whole rows. One for each thread.
template <class Ix>
class RowAdder {
 public:
  RowAdder(const SpgemmOperands& product, const SpgemmInputs<Ix>& inputs, const RowPlan& plan)
      : product_(product),
        semiring_(product.arithmetic.semiring),
        inputs_(inputs),
        plan_(plan),
        kernels_(kernels<Ix>()),
        item_size_(product.arithmetic.type()->size),
        adder_(semiring_, product.arithmetic.loops, *product.A.values, *product.B.matrix.values),
        sum_size_(kernel_type(product.arithmetic.type())->size),
        factors_(product.arithmetic.factors(*product.A.values, *product.B.matrix.values)) {
    if (product.arithmetic.path == Arithmetic::Path::fused)
      fused_ = kernels_.semiring(product.arithmetic.fused, false);

    if (inputs.strips)
      strip_adder_.emplace(product.arithmetic.fused, factors_, *inputs.strips,
                           product.B.matrix.entries());

    // Every term of a block must have a place, and its factors' positions must fit an index.
    const Index entries = std::max(product.A.entries(), product.B.matrix.entries());
    if (plan.takes_blocks && product.places == SpgemmOperands::Places::all_reached &&
        !semiring_.multiply.reads_position() &&
        entries < std::numeric_limits<Ix>::max() - few_terms)
      block_ = Buffer<ShortRows<Ix>>(1);

    list_.size = 0;
    list_.empty = [](void* adder) { static_cast<RowAdder*>(adder)->add_listed(); };
    list_.owner = this;
  }

  // `values` is where that of the entry `first` goes.
  void add(Range lines, std::byte* values, Index first) {
    values_ = values;
    first_ = first;
    window_ = {};

    const auto add_long = [&](Index line) {
      const Range entries = inputs_.held_entries(line_ = line);
      if (entries.size() > 0) add_row(entries);
    };

    if (block_.size() > 0) {
      walk_lines(
          inputs_, lines, block_[0], kernels_.short_rows.expand_with_factors,
          [&](Range own, size_t first_line) { add_short(own, first_line); }, add_long);
    } else {
      for (Index line = lines.begin; line < lines.end; ++line) add_long(line);
    }
    add_listed();
  }

 private:
  std::byte* value_at(Index entry) const { return item_at(values_, entry - first_, item_size_); }

  // Lines of the block, from `first` on.
  void add_short(Range lines, size_t first) {
    ShortRows<Ix>& block = block_[0];
    uint32_t bounds[block_lines + 1];
    Index end = 0;
    bounds[0] = 0;
    for (size_t k = 0; k < lines.size(); ++k) {
      const Range entries = inputs_.held_entries(lines.begin + k);
      bounds[k + 1] = bounds[k] + static_cast<uint32_t>(entries.size());
      end = std::max(end, entries.end);
    }

    const size_t size = bounds[lines.size()];
    if (size == 0) return;
    kernels_.short_rows.locate(block, first, first + lines.size(),
                               inputs_.held.indices + (end - size), bounds);

    const size_t start = block.starts[first];
    add_placed({block.starts[first + lines.size()] - start, block.in_a + start, block.in_b + start,
                block.places + start},
               value_at(end - size), size);
  }

  // Works out `size` values, from all their terms.
  void add_placed(const PlacedTerms<Ix>& terms, std::byte* values, size_t size) {
    if (fused_.add_terms) {
      short_room_.make_room(sum_size_ != item_size_ ? ShortRows<Ix>::room * sum_size_ : 0);
      std::byte* const sums = sum_size_ != item_size_ ? short_room_.data() : values;
      fused_.clear_slots(sums, size);
      fused_.add_terms(terms, factors_, sums);
      fused_.finish_slots(factors_, sums, size);
      if (sums != values) std::memcpy(values, sums, size * item_size_);
      return;
    }

    short_room_.make_room(ShortRows<Ix>::room);
    auto* const is_begun = reinterpret_cast<uint8_t*>(short_room_.data());
    std::memset(is_begun, 0, size);
    for (size_t t = 0; t < terms.size; t += block_size) {
      adder_.add(terms.in_a + t, terms.in_b + t, terms.places + t,
                 std::min(block_size, terms.size - t), values, is_begun);
    }
  }

  void add_row(Range entries) {
    const ProductRow<Ix> row = inputs_.product_row(line_);
    const Ix* columns = inputs_.held.indices + entries.begin;
    const size_t size = entries.size();

    if constexpr (std::is_same_v<Ix, uint32_t>) {
      const Index span = columns[size - 1] - columns[0] + 1;
      if (strip_adder_ && plan_.for_values(size, span, sum_size_) == RowAccumulator::dense)
        return strip_adder_->add_row(row, columns, size, value_at(entries.begin), nullptr);
    }

    const bool is_masked = product_.places != SpgemmOperands::Places::all_reached;
    const RowExtent<Ix> extent =
        is_masked ? kernels_.symbolic.measure(row)
                  : RowExtent<Ix>{0, columns[0], columns[size - 1] - columns[0] + 1};
    const KnownRow<Ix> known{columns, size, extent.lowest, is_masked};

    if (fused_.add_row && plan_.for_values(size, extent.span, sum_size_) == RowAccumulator::dense) {
      return fused_.add_row(row, known, factors_, neutral_sums(extent.span),
                            value_at(entries.begin));
    }

    // A table of places may fit where one of sums does not.
    const RowAccumulator accumulator = plan_.for_values(size, extent.span, sizeof(Ix));
    if constexpr (std::is_same_v<Ix, uint32_t>) {
      const auto [loops, terms] = adder_.in_place();
      if (loops != nullptr && accumulator == RowAccumulator::dense && !is_masked) {
        const GB_ProductRow own{
            row.first,   row.end, row.partners, row.offsets,       row.has_wide_offsets,
            row.indices, columns, size,         table(extent.span)};
        return loops->add_row(terms, &own, reinterpret_cast<char*>(value_at(entries.begin)));
      }
    }

    const Ix first_sum = place_in_window(entries);
    if (accumulator == RowAccumulator::dense) {
      kernels_.listing.by_table(row, known, table(extent.span), first_sum, list_);
    } else if (accumulator == RowAccumulator::merge) {
      kernels_.listing.by_search(row, known, first_sum, list_);
    } else {
      const int bits = bits_of(size) + (size <= RowPlan::longest_hashed ? 2 : 1);
      kernels_.listing.by_hash(row, known, table(size_t{1} << bits), bits, first_sum, list_);
    }
    if (semiring_.multiply.reads_position()) add_listed();
  }

  void* neutral_sums(size_t span) {
    const size_t size = sum_size_;
    if (span * size > sums_.size()) {
      sums_.make_room(std::bit_ceil(span) * size);
      fused_.clear_slots(sums_.data(), sums_.size() / size);
    }
    return sums_.data();
  }

  Ix* table(size_t size) {
    if (size > table_.size()) {
      table_.make_room(std::bit_ceil(size));
      std::fill_n(table_.data(), table_.size(), 0);
    }
    return table_.data();
  }

  // The list's sums are counted from the start of a window of entries, each with a flag.
  Ix place_in_window(Range entries) {
    if (entries.begin < window_.begin || entries.end > window_.end) {
      add_listed();
      const size_t size = std::min(std::max(entries.size(), usual_window), product_.M->entries());
      is_begun_.make_room(size);
      std::memset(is_begun_.data(), 0, size);
      window_ = {entries.begin, entries.begin + size};
    }
    return static_cast<Ix>(entries.begin - window_.begin);
  }

  void add_listed() {
    const size_t n = std::exchange(list_.size, 0);
    if (n == 0) return;

    void* const sums = value_at(window_.begin);
    if (semiring_.multiply.reads_position())
      return adder_.add(multiply_with_places(n), list_.sums, n, sums, is_begun_.data());
    adder_.add(list_.in_a, list_.in_b, list_.sums, n, sums, is_begun_.data());
  }

  // The terms are A(i,k) B(k,j), all of the row in hand.
  const void* multiply_with_places(size_t n) {
    const OffStack<std::array<Index[block_size], 3>> places;
    auto& [i, j, k] = *places;
    for (size_t t = 0; t < n; ++t) {
      i[t] = product_.A.pattern->row_of_line(line_);
      k[t] = inputs_.driver.indices[list_.in_a[t]];
      j[t] = inputs_.visited.indices[list_.in_b[t]];
    }
    return adder_.multiply(list_.in_a, {i, k}, list_.in_b, {k, j}, n);
  }

  const SpgemmOperands& product_;
  const Semiring& semiring_;
  const SpgemmInputs<Ix>& inputs_;
  const RowPlan& plan_;
  const KernelSet<Ix>& kernels_;
  size_t item_size_;
  std::byte* values_ = nullptr;
  Index first_ = 0;
  Index line_ = 0;

  TermAdder adder_;

  size_t sum_size_;
  FusedFactors factors_;
  SemiringKernels<Ix> fused_{};
  Bytes sums_;
  std::optional<StripAdder> strip_adder_;

  Buffer<ShortRows<Ix>> block_;  // one, or none
  Bytes short_room_;

  TermList<Ix> list_;
  Buffer<Ix> table_;
  Range window_;
  Buffer<uint8_t> is_begun_;
};

// Calls body(task, thread, adder) for each task.
template <class Body>
void with_adders(const SpgemmOperands& product, const RowPlan& plan, size_t tasks,
                 Schedule schedule, const Body& body) {
  const SpgemmPatterns patterns{product.A, product.M, product.B.matrix};
  const auto run = [&]<class Ix>(SpgemmInputs<Ix>&& inputs) {
    if (plan.uses_strips && sizeof(Ix) == 4 && product.arithmetic.path == Arithmetic::Path::fused)
      inputs.strips = strips_of(patterns.visited);

    List<std::shared_ptr<RowAdder<Ix>>> adders(plan.threads);
    run_tasks(tasks, plan.threads, schedule, [&](size_t task, int thread) {
      auto& adder = adders[thread];
      if (!adder) adder = share<RowAdder<Ix>>(product, inputs, plan);
      body(task, thread, *adder);
    });
  };

  if (needs_wide_columns(patterns))
    return run(SpgemmInputs<uint64_t>(patterns, Offsets::as_stored));
  run(SpgemmInputs<uint32_t>(patterns, Offsets::as_stored));
}

// Terms that are all the same become values of A, which the kernels can add up.
SpgemmOperands with_terms_in_a(SpgemmOperands product) {
  const Arithmetic& counted = product.arithmetic;
  Matrix A = expanded({product.A.pattern, iso_values(*counted.term)});
  Matrix B = product.B.matrix;
  const Semiring first{counted.semiring.add, builtin_op(Opcode::first, counted.type()->code)};
  product.arithmetic = choose_arithmetic(first, A, B, [] { return HUGE_VAL; });
  product.A = CompressedMatrix(A);
  return product;
}

}  // namespace

NumericPhase::NumericPhase(const SpgemmOperands& product)
    : product_(product.arithmetic.path == Arithmetic::Path::counted ? with_terms_in_a(product)
                                                                    : product),
      plan_(plan_rows(*product.A.pattern, *product.B.matrix.pattern)) {
  explain_plan(plan_);
  explain_arithmetic(product_.arithmetic);
  count(Counter::row_products);
  count(Counter::strip_products, plan_.uses_strips);
  count(Counter::general_products, product_.arithmetic.path == Arithmetic::Path::general);
}

Matrix NumericPhase::build() const {
  const Arithmetic& arithmetic = product_.arithmetic;
  if (arithmetic.path == Arithmetic::Path::constant)
    return {product_.M, iso_values(*arithmetic.term)};

  const auto values = share<Values>(arithmetic.type(), product_.M->entries());
  with_adders(product_, plan_, plan_.tiles, Schedule::dynamic,
              [&](size_t tile, int /*thread*/, auto& adder) {
                adder.add(lines_of_tile(*product_.A.pattern, tile, plan_.tiles), values->at(0), 0);
              });
  return {product_.M, values};
}

bool NumericPhase::is_large() const {
  if (product_.arithmetic.path == Arithmetic::Path::constant) return false;
  return is_forced(Setting::fuse, When::always) ||
         product_.M->entries() > threshold::spgemm::most_unstreamed_entries;
}

size_t NumericPhase::streamed_tiles() const {
  return std::max<size_t>(plan_.tiles,
                          product_.M->entries() / threshold::spgemm::entries_per_streamed_tile);
}

void NumericPhase::stream(Schedule schedule, size_t step,
                          FunctionRef<void(const ValueTile&)> take) const {
  const Pattern& A = *product_.A.pattern;
  const Pattern& M = *product_.M;
  const size_t tiles = streamed_tiles();
  List<Bytes> rooms(plan_.threads);

  with_adders(product_, plan_, (tiles + step - 1) / step, schedule,
              [&](size_t task, int thread, auto& adder) {
                // The tiles have about equally many entries of the product, and end where its rows
                // do.
                const Range share = share_of(M.entries(), task * step, tiles);
                const Range all{0, M.lines()};
                const Range own{M.offsets.lower_bound(all, share.begin),
                                M.offsets.lower_bound(all, share.end)};
                const Range entries{M.offsets[own.begin], M.offsets[own.end]};
                if (entries.size() == 0) return;

                Bytes& room = rooms[thread];
                room.make_room(std::bit_ceil(entries.size()) * product_.arithmetic.type()->size);
                adder.add(
                    A.lines_within({M.row_of_line(own.begin), M.row_of_line(own.end - 1) + 1}),
                    room.data(), entries.begin);

                count(Counter::streamed_tiles);
                take({task * step, thread, entries, room.data()});
              });
}

}  // namespace tessera
