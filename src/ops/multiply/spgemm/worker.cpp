#include "ops/multiply/spgemm/worker.hpp"

#include "runtime/off_stack.hpp"

namespace tessera {
namespace {

// Calls body(counts) with the counters as what they are.
template <class Body>
void with_counters(void* counts, const Type* counter, const Body& body) {
  switch (counter->size) {
    case 1: return body(static_cast<uint8_t*>(counts));
    case 2: return body(static_cast<uint16_t*>(counts));
    case 4: return body(static_cast<uint32_t*>(counts));
    default: return body(static_cast<uint64_t*>(counts));
  }
}

}  // namespace

template <class Ix>
Worker<Ix>::Worker(const SharedInputs<Ix>& shared)
    : shared_(shared),
      walker_(shared.inputs, shared.plan.traversal, shared.kernels.masked),
      factors_(shared.arithmetic.factors(shared.a, shared.b)),
      sums_(shared.arithmetic.sum_type) {
  const Arithmetic& arithmetic = shared.arithmetic;

  if (shared.plan.uses_strips) {
    strip_adder_.emplace(arithmetic.fused, factors_, *shared.inputs.strips,
                         shared.inputs.patterns.visited.entries());
  } else if (arithmetic.path == Arithmetic::Path::fused) {
    fused_ = shared.kernels.semiring(arithmetic.fused, arithmetic.is_narrowed);
  } else if (arithmetic.path == Arithmetic::Path::general) {
    general_.emplace(arithmetic, shared.inputs.patterns, shared.a, shared.b);
  }
}

template <class Ix>
void Worker<Ix>::run(Shift shift, Range tile) {
  shift_ = shift;
  if (shared_.plan.form == Form::saxpy) return run_saxpy(tile);

  walker_.walk(tile, [&](const Matches<Ix>& matches) {
    sum_runs(matches, Target::driver_entry);
    shared_.sink.put(shift_, matches.entries, sums_.data(), matches.runs);
    if (shared_.plan.symmetric) put_mirror_images(matches);
  });
}

template <class Ix>
void Worker<Ix>::sum_runs(const Matches<Ix>& matches, Target target) {
  if (shared_.arithmetic.counts_only()) {
    with_counters(sums_.data(), sums_.type(),
                  [starts = matches.starts, n = matches.runs](auto* counts) {
                    for (size_t run = 0; run < n; ++run)
                      counts[run] = static_cast<Ix>(starts[run + 1] - starts[run]);
                  });
  } else if (general_) {
    uint8_t present[batch_size] = {};
    general_->add(matches, target, {sums_.data(), present, 0});
  } else {
    Terms<Ix> terms{matches.runs, matches.starts, matches.held, matches.visited, nullptr};
    if (target == Target::mirror_entry) std::swap(terms.in_a, terms.in_b);
    fused_.sum_runs(terms, factors_, sums_.data());
  }
}

template <class Ix>
void Worker<Ix>::put_mirror_images(const Matches<Ix>& matches) {
  if (!shared_.arithmetic.counts_only()) sum_runs(matches, Target::mirror_entry);

  const OffStack<std::array<Ix, 2 * batch_size>> room;
  Ix* const rows = room->data();
  gather(rows, shared_.inputs.partners, sizeof(Ix), matches.entries, matches.runs);

  Ix* const positions = rows + batch_size;
  if (shared_.sink.wants_positions()) {
    shared_.kernels.masked.locate(shared_.inputs.driver.rows(), rows, matches.lines, matches.runs,
                                  positions);
  }

  // An entry on the diagonal is its own mirror image, and is left out.
  for (size_t begin = 0; begin < matches.runs;) {
    size_t end = begin;
    while (end < matches.runs && rows[end] != matches.lines[end]) ++end;

    shared_.sink.put(shift_, positions + begin, item_at(sums_.data(), begin, sums_.type()->size),
                     end - begin);
    begin = end + 1;
  }
}

template <class Ix>
void Worker<Ix>::run_saxpy(Range tile) {
  const Pattern& A = shared_.inputs.patterns.driver;
  const Pattern& M = shared_.inputs.patterns.held;
  const Range lines{A.line_of_entry(tile.begin), A.line_of_entry(tile.end - 1) + 1};
  const Index first_row = A.row_of_line(lines.begin);
  const Index last_row = A.row_of_line(lines.end - 1);
  const Range entries{M.entries_before(first_row, 0), M.entries_before(last_row, M.ncols)};
  if (entries.size() == 0) return;

  // The sums of a fused kernel may be wider than the values that they become.
  const bool is_fused = shared_.arithmetic.path == Arithmetic::Path::fused && !strip_adder_;
  const size_t sum_size = is_fused ? kernel_type(sums_.type())->size : sums_.type()->size;
  const auto in_place = sum_size == sums_.type()->size
                            ? shared_.sink.slots_from(static_cast<Ix>(entries.begin))
                            : std::nullopt;
  const Slots<Ix> slots = in_place ? *in_place : own_slots(entries, sum_size);

  if (is_fused) fused_.clear_slots(slots.sums, entries.size());
  if (strip_adder_) {
    add_strips(lines, slots);
  } else {
    walker_.walk(tile, [&](const Matches<Ix>& matches) { add_to_slots(matches, slots); });
  }
  if (is_fused) fused_.finish_slots(factors_, slots.sums, entries.size());
  if (!in_place) put_slots(slots, entries.size());
}

template <class Ix>
Slots<Ix> Worker<Ix>::own_slots(Range entries, size_t sum_size) {
  const size_t bytes = entries.size() * sum_size;
  slot_sums_.make_room(bytes);

  if (shared_.arithmetic.counts_only()) {
    std::memset(slot_sums_.data(), 0, bytes);
  } else {
    slot_flags_.make_room(entries.size());
    std::memset(slot_flags_.data(), 0, entries.size());
  }
  return {slot_sums_.data(), slot_flags_.data(), static_cast<Ix>(entries.begin)};
}

template <class Ix>
void Worker<Ix>::add_to_slots(const Matches<Ix>& matches, const Slots<Ix>& slots) {
  if (shared_.arithmetic.counts_only()) {
    const size_t n = matches.starts[matches.runs];
    with_counters(slots.sums, sums_.type(),
                  [n, held = matches.held, first = slots.first](auto* counts) {
#pragma GCC unroll 4
                    for (size_t t = 0; t < n; ++t) ++counts[held[t] - first];
                  });
  } else if (general_) {
    general_->add(matches, Target::mask_entries, slots);
  } else {
    const Terms<Ix> terms{matches.runs, matches.starts, matches.entries, matches.visited,
                          matches.held};
    fused_.add_runs(terms, factors_, slots);
  }
}

template <class Ix>
void Worker<Ix>::add_strips(Range lines, const Slots<Ix>& slots) {
  if constexpr (std::is_same_v<Ix, uint32_t>) {
    const SpgemmInputs<Ix>& inputs = shared_.inputs;
    for (Index line = lines.begin; line < lines.end; ++line) {
      const Range entries = inputs.held_entries(line);
      if (entries.size() == 0) continue;

      const Index slot = entries.begin - slots.first;
      strip_adder_->add_row(inputs.product_row(line), inputs.held.indices + entries.begin,
                            entries.size(), item_at(slots.sums, slot, sums_.type()->size),
                            slots.present + slot);
    }
  }
}

template <class Ix>
void Worker<Ix>::put_slots(const Slots<Ix>& slots, size_t count) {
  const Type* type = sums_.type();
  const OffStack<std::array<Ix, batch_size>> room;
  Ix* const filled = room->data();

  for (size_t first = 0; first < count; first += batch_size) {
    const size_t size = std::min(batch_size, count - first);
    const void* sums = item_at(slots.sums, first, type->size);

    uint8_t nonzero[batch_size];
    if (shared_.arithmetic.counts_only()) cast(nonzero, type_of<bool>(), sums, type, size);
    const uint8_t* present = shared_.arithmetic.counts_only() ? nonzero : slots.present + first;

    size_t n = 0;
    for (size_t slot = 0; slot < size; ++slot) {
      filled[n] = static_cast<Ix>(slot);
      n += present[slot];
    }

    gather(sums_.data(), sums, type->size, filled, n);
    for (size_t t = 0; t < n; ++t) filled[t] += static_cast<Ix>(slots.first + first);
    shared_.sink.put(shift_, filled, sums_.data(), n);
  }
}

template class Worker<uint32_t>;
template class Worker<uint64_t>;

}  // namespace tessera
