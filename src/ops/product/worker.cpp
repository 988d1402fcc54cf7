#include "ops/product/worker.hpp"

#include "algebra/loops.hpp"

namespace tessera {

using Path = Arithmetic::Path;

template <class Ix>
Worker<Ix>::Worker(const Job<Ix>& job)
    : job_(job),
      walker_(job.inputs, job.plan.join, job.kernels.join),
      values_(job.arithmetic.type()) {
  const Arithmetic& arithmetic = job.arithmetic;
  const Type* type = arithmetic.type();

  if (arithmetic.path == Path::fused) {
    fused_ = job.kernels.semiring(arithmetic.fused_semiring, arithmetic.fused_type);
  } else if (arithmetic.path == Path::general) {
    general_.emplace(arithmetic.semiring, job.inputs.patterns, job.a, job.b);
  } else if (arithmetic.path == Path::constant) {
    fill(values_.data(), arithmetic.term->data(), type->size, batch_size);
  } else if (!is_one(*arithmetic.term)) {
    fill(factors_.emplace(type).data(), arithmetic.term->data(), type->size, batch_size);
  }
}

template <class Ix>
void Worker<Ix>::run(Shift shift, Range tile) {
  shift_ = shift;
  if (job_.plan.form == Form::saxpy) return run_saxpy(tile);

  walker_.walk(tile, [&](const Matches<Ix>& matches) {
    sum_runs(matches, Target::driver_entry);
    job_.sink.put(shift_, matches.entries, values_.data(), matches.runs);
    if (job_.plan.symmetric) put_mirror_images(matches);
  });
}

template <class Ix>
void Worker<Ix>::values_from_counts(const Ix* counts, size_t n) {
  if (job_.arithmetic.path == Path::constant) return;

  const Type* type = values_.type();
  cast(values_.data(), type, counts, type_of<Ix>(), n);
  if (factors_)
    map(builtin_op(Opcode::times, type->code), values_.data(), values_.data(), factors_->data(), n);
}

template <class Ix>
void Worker<Ix>::sum_runs(const Matches<Ix>& matches, Target target) {
  if (job_.arithmetic.counts_only()) {
    Ix counts[batch_size];
    for (size_t run = 0; run < matches.runs; ++run)
      counts[run] = matches.starts[run + 1] - matches.starts[run];
    values_from_counts(counts, matches.runs);
  } else if (general_) {
    uint8_t present[batch_size] = {};
    general_->add(matches, target, {values_.data(), present, 0});
  } else {
    Terms<Ix> terms{matches.runs, matches.starts, matches.held, matches.visited, nullptr};
    if (target == Target::mirror_entry) std::swap(terms.in_a, terms.in_b);
    fused_.sum_runs(terms, job_.a.data.data(), job_.b.data.data(), values_.data());
  }
}

template <class Ix>
void Worker<Ix>::put_mirror_images(const Matches<Ix>& matches) {
  if (!job_.arithmetic.counts_only()) sum_runs(matches, Target::mirror_entry);

  // An entry on the diagonal is its own mirror image, and is left out.
  Ix rows[batch_size];
  Ix columns[batch_size];
  const size_t size = values_.type()->size;
  size_t n = 0;
  for (size_t run = 0; run < matches.runs; ++run) {
    rows[n] = job_.inputs.partners[matches.entries[run]];
    columns[n] = matches.lines[run];
    if (rows[n] == columns[n]) continue;

    if (n != run)
      std::memcpy(item_at(values_.data(), n, size), item_at(values_.data(), run, size), size);
    ++n;
  }

  Ix positions[batch_size + vector_slack];
  if (job_.sink.wants_positions())
    job_.kernels.join.locate(job_.inputs.driver, rows, columns, n, positions);
  job_.sink.put(shift_, positions, values_.data(), n);
}

template <class Ix>
void Worker<Ix>::run_saxpy(Range tile) {
  const Pattern& A = job_.inputs.patterns.driver;
  const Pattern& M = job_.inputs.patterns.held;
  const Index first_row = A.row_of_line(A.line_of_entry(tile.begin));
  const Index last_row = A.row_of_line(A.line_of_entry(tile.end - 1));
  const Range entries{M.entries_before(first_row, 0), M.entries_before(last_row, M.ncols)};

  const Slots<Ix> slots = clear_slots(entries);
  walker_.walk(tile, [&](const Matches<Ix>& matches) { add_to_slots(matches, slots); });
  put_slots(slots, entries.size());
}

template <class Ix>
Slots<Ix> Worker<Ix>::clear_slots(Range entries) {
  const size_t n = entries.size();
  const bool counts_only = job_.arithmetic.counts_only();
  sums_.make_room(n * (counts_only ? sizeof(Ix) : values_.type()->size) + 1);

  if (counts_only) {
    std::memset(sums_.data(), 0, n * sizeof(Ix));
  } else {
    present_.make_room(n + 1);
    std::memset(present_.data(), 0, n);
    if (!general_) fused_.clear_slots(sums_.data(), n);
  }
  return {sums_.data(), present_.data(), static_cast<Ix>(entries.begin)};
}

template <class Ix>
void Worker<Ix>::add_to_slots(const Matches<Ix>& matches, const Slots<Ix>& slots) {
  if (job_.arithmetic.counts_only()) {
    Ix* counts = static_cast<Ix*>(slots.sums);
    const Ix first = slots.first;
    const size_t total = matches.starts[matches.runs];
    for (size_t t = 0; t < total; ++t) ++counts[matches.held[t] - first];
  } else if (general_) {
    general_->add(matches, Target::mask_entries, slots);
  } else {
    const Terms<Ix> terms{matches.runs, matches.starts, matches.entries, matches.visited,
                          matches.held};
    fused_.add_runs(terms, job_.a.data.data(), job_.b.data.data(), slots);
  }
}

template <class Ix>
void Worker<Ix>::put_slots(const Slots<Ix>& slots, size_t count) {
  const bool counts_only = job_.arithmetic.counts_only();
  const Ix* counts = static_cast<const Ix*>(slots.sums);

  for (size_t first = 0; first < count; first += batch_size) {
    Ix filled[batch_size];
    size_t n = 0;
    for (size_t slot = first; slot < std::min(first + batch_size, count); ++slot) {
      filled[n] = static_cast<Ix>(slot);
      n += counts_only ? counts[slot] != 0 : slots.present[slot];
    }

    if (counts_only) {
      Ix nonzero[batch_size];
      gather(nonzero, counts, sizeof(Ix), filled, n);
      values_from_counts(nonzero, n);
    } else {
      gather(values_.data(), slots.sums, values_.type()->size, filled, n);
    }

    for (size_t t = 0; t < n; ++t) filled[t] += slots.first;
    job_.sink.put(shift_, filled, values_.data(), n);
  }
}

template class Worker<uint32_t>;
template class Worker<uint64_t>;

}  // namespace tessera
