// If there are too few lines to share out, each is cut in parts, whose sums are added in order.

#include "ops/reduce/dense_lines.hpp"

#include "kernels/block/binary.hpp"
#include "kernels/block/direct.hpp"
#include "ops/ewise/results.hpp"
#include "ops/reduce/line_terms.hpp"
#include "ops/reduce/running_sums.hpp"
#include "plan/thresholds/reduce.hpp"
#include "runtime/flags.hpp"
#include "runtime/off_stack.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

uint64_t bits_at(const Pattern& pattern, Index position, size_t n) {
  return pattern.is_full() ? ~uint64_t{0} >> (64 - n) : flag_bits(&pattern.flags[position], n);
}

class Summer {
 public:
  Summer(const LineSums& job, const Matrix& vector, const uint8_t* wanted)
      : job_(job),
        A_(*job.A.pattern),
        vector_(vector),
        u_(*vector.pattern),
        wanted_(wanted),
        count_(job.lines == Lines::rows ? A_.nrows : A_.ncols),
        size_(job.add.z->size),
        takes_all_places_(A_.entries() >
                              A_.positions() / threshold::dense_lines::sparsest_taken_whole &&
                          !(job.scaling && job.scaling->multiply.is_user())) {}

  Matrix run(Index wanted_lines) {
    const auto read = static_cast<double>(job_.lines == Lines::rows ? wanted_lines : count_);
    const auto length =
        static_cast<double>(job_.lines == Lines::rows ? u_.positions() : u_.entries());
    Chunks lines(count_, read * length * threshold::dense_lines::nanoseconds_per_place /
                             static_cast<double>(count_));
    if (job_.lines == Lines::columns) lines.align(block_size);

    const size_t threads = lines.threads();
    const size_t parts =
        lines.count() >= 2 * threads ? 1 : std::min<Index>(threads, u_.positions());
    sums_ = share<Values>(job_.add.z, parts * count_);
    found_ = Buffer<uint8_t>(parts * count_);

    run_tasks(parts * lines.count(), lines.threads(), Schedule::dynamic,
              [&](size_t task, int /*thread*/) {
                const size_t part = task / lines.count();
                sum(lines[task % lines.count()], share_of(u_.positions(), part, parts),
                    part * count_);
              });
    for (size_t part = 1; part < parts; ++part) add_part(part * count_);

    if (parts > 1) {
      sums_->data.shrink_to(count_ * size_);
      found_.shrink_to(count_);
    }
    for (Index k = 0; wanted_ != nullptr && k < count_; ++k) found_[k] &= wanted_[k];
    const Index entries = count_flags(found_);
    return {bitmap_pattern({1, count_}, std::move(found_), entries), sums_};
  }

 private:
  // Of some lines over some of the vector's positions, into the table that starts at `table`.
  void sum(Range lines, Range positions, Index table) {
    std::byte* const sums = sums_->at(table);
    uint8_t* const found = &found_[table];
    std::memset(item_at(sums, lines.begin, size_), 0, lines.size() * size_);
    std::memset(found + lines.begin, 0, lines.size());

    if (job_.scaling && job_.scaling->loops != nullptr)
      return sum_directly(lines, positions, reinterpret_cast<char*>(sums), found);

    const OffStack<LineTerms> own_terms(job_, vector_);
    LineTerms& terms = *own_terms;
    if (job_.lines == Lines::columns) {
      // Under a mask, the list of a bitmap's terms is the shorter way.
      if (A_.is_full() || (takes_all_places_ && wanted_ == nullptr && !job_.add.is_user()))
        return add_whole_rows(terms, lines, positions, sums, found);
      return add_listed_rows(terms, lines, positions, sums, found);
    }

    if (!u_.is_dense() && u_.entries() <= threshold::dense_lines::most_taken_across &&
        !job_.add.is_user()) {
      for (Index first = lines.begin; first < lines.end; first += block_size)
        add_columns(terms, {first, std::min(first + block_size, lines.end)}, positions, sums,
                    found);
      return;
    }

    for_each_flagged(wanted_, lines.begin, lines.end, [&](Index row) {
      found[row] = sum_row(terms, row * A_.ncols, positions, item_at(sums, row, size_));
    });
  }

  void sum_directly(Range lines, Range positions, char* sums, uint8_t* found) const {
    const GB_Loops& loops = *job_.scaling->loops;
    DirectTerms terms({job_.add, job_.scaling->multiply});
    const auto from = [](const Matrix& X, Index position) {
      return factors_at(X.values->at(position), X.is_iso() ? 0 : X.type()->size);
    };

    if (job_.lines == Lines::rows) {
      const uint32_t starts[] = {0, static_cast<uint32_t>(positions.size())};
      terms.y = from(vector_, positions.begin);
      for_each_flagged(wanted_, lines.begin, lines.end, [&](Index row) {
        terms.x = from(job_.A, row * A_.ncols + positions.begin);
        loops.sum_runs(&terms, nullptr, 1, starts, sums + row * size_);
        found[row] = 1;
      });
      return;
    }

    const uint32_t* in_order = ascending<uint32_t>.data();
    for_each_factor(positions, [&](Index start, Index position) {
      terms.y = factors_at(vector_.values->at(position), 0);
      for (Index first = lines.begin; first < lines.end; first += block_size) {
        const GB_Lists lists{std::min(block_size, lines.end - first), in_order, in_order, in_order,
                             false};
        terms.x = from(job_.A, start + first);
        loops.scatter(&terms, &lists, sums + first * size_, found + first);
      }
    });
  }

  // Sums up to a block of rows, one entry of the vector at a time.
  void add_columns(LineTerms& terms, Range block, Range positions, std::byte* sums,
                   uint8_t* found) const {
    Index rows[block_size];
    Index starts[block_size];
    size_t n = 0;
    for_each_flagged(wanted_, block.begin, block.end, [&](Index row) {
      rows[n] = row;
      starts[n++] = row * A_.ncols;
    });

    if (A_.is_full()) {
      const OffStack<RunningSums> running(job_.add, n);
      for (Index p = positions.begin; p < positions.end; ++p)
        running->add(terms.down(starts, u_.columns[p], p, n), nullptr);

      scatter(sums, running->sums(), size_, rows, n);
      for (size_t k = 0; k < n; ++k) found[rows[k]] = 1;
      return;
    }

    Index slots[block_size];
    for (Index p = positions.begin; p < positions.end; ++p) {
      const Index column = u_.columns[p];
      uint8_t flags[block_size];
      gather(flags, &A_.flags[column], 1, starts, n);

      size_t listed = 0;
      for_each_flagged(flags, 0, n, [&](size_t k) { slots[listed++] = rows[k]; });

      Index places[block_size];
      for (size_t t = 0; t < listed; ++t) places[t] = slots[t] * A_.ncols;
      fold_scattered(job_.add, sums, found, slots, terms.down(places, column, p, listed), listed);
    }
  }

  // Returns whether it has a term.
  bool sum_row(LineTerms& terms, Index start, Range positions, std::byte* sum) const {
    bool is_begun = false;
    const auto add = [&](size_t n, const void* values) {
      const size_t taken = std::exchange(is_begun, true) ? 0 : 1;
      if (taken > 0) std::memcpy(sum, values, size_);
      fold(job_.add, sum, item_at(values, taken, size_), n - taken);
    };
    const auto add_listed = [&] {
      if (const size_t n = terms.listed) add(n, terms.of_list());
    };

    const Index step = u_.is_full() && (A_.is_full() || takes_all_places_) ? block_size : 64;
    for (Index first = positions.begin; first < positions.end; first += step) {
      const size_t n = std::min(step, positions.end - first);
      if (step == block_size && A_.is_full()) {
        add(n, terms.along(start + first, first, n));
      } else if (step == block_size) {
        const auto [kept, values] =
            terms.flagged(&A_.flags[start + first], start + first, first, n);
        if (kept > 0) add(kept, values);
      } else if (u_.is_dense()) {
        uint64_t bits = bits_at(A_, start + first, n) & bits_at(u_, first, n);
        for (; bits != 0; bits &= bits - 1) {
          const Index column = first + std::countr_zero(bits);
          terms.list(start + column, column);
        }
      } else {
        for (Index p = first; p < first + n; ++p) {
          const Index place = start + u_.columns[p];
          terms.list(place, p, A_.is_full() || A_.flags[place] != 0);
        }
      }
      if (terms.is_nearly_full()) add_listed();
    }

    add_listed();
    return is_begun;
  }

  // Calls visit(the place where its row of A starts, position) for each entry of the vector.
  template <class Visitor>
  void for_each_factor(Range positions, const Visitor& visit) const {
    for_each_flagged(u_.flags.data(), positions.begin, positions.end,
                     [&](Index p) { visit((u_.is_dense() ? p : u_.columns[p]) * A_.ncols, p); });
  }

  void add_whole_rows(LineTerms& terms, Range columns, Range positions, std::byte* sums,
                      uint8_t* found) const {
    for (Index first = columns.begin; first < columns.end; first += block_size) {
      const size_t n = std::min<Index>(block_size, columns.end - first);
      const OffStack<RunningSums> running(job_.add, n);
      for_each_factor(positions, [&](Index start, Index position) {
        const uint8_t* flags = A_.is_full() ? nullptr : &A_.flags[start + first];
        running->add(terms.across(start + first, position, n), flags);
      });

      if (running->is_empty()) return;
      std::memcpy(item_at(sums, first, size_), running->sums(), n * size_);
      std::memcpy(found + first, running->found(), n);
    }
  }

  void add_listed_rows(LineTerms& terms, Range columns, Range positions, std::byte* sums,
                       uint8_t* found) const {
    Index slots[block_size];
    const auto add_listed = [&] {
      if (const size_t n = terms.listed)
        fold_scattered(job_.add, sums, found, slots, terms.of_list(), n);
    };

    for_each_factor(positions, [&](Index start, Index position) {
      for (Index first = columns.begin; first < columns.end; first += 64) {
        const size_t n = std::min<Index>(64, columns.end - first);
        uint64_t bits = bits_at(A_, start + first, n);
        if (wanted_ != nullptr) bits &= flag_bits(wanted_ + first, n);

        for (; bits != 0; bits &= bits - 1) {
          const Index column = slots[terms.listed] = first + std::countr_zero(bits);
          terms.list(start + column, position);
        }
        if (terms.is_nearly_full()) add_listed();
      }
    });
    add_listed();
  }

  void add_part(Index table) {
    for_each_flagged(&found_[table], 0, count_, [&](Index line) {
      fold_scattered(job_.add, sums_->at(0), found_.data(), &line, sums_->at(table + line), 1);
    });
  }

  const LineSums& job_;
  const Pattern& A_;
  const Matrix& vector_;
  const Pattern& u_;
  const uint8_t* wanted_;  // null if all lines are
  Index count_;
  size_t size_;
  bool takes_all_places_;  // and then drops the terms of those without entries

  std::shared_ptr<Values> sums_;
  Buffer<uint8_t> found_;
};

// A row of A meets the vector by flags, unless that would be to pass many places for few entries.
Matrix vector_for(const LineSums& job) {
  const auto [nrows, ncols] = job.A.shape();
  if (!job.scaling)
    return structure_of(full_pattern({1, job.lines == Lines::rows ? ncols : nrows}));

  const Matrix& u = job.scaling->vector;
  if (job.lines == Lines::columns) return u;
  const bool is_flagged = u.entries() > ncols / threshold::dense_lines::sparsest_flagged;
  return is_flagged ? conform(u, {GxB_BITMAP | GxB_FULL}) : compressed(u);
}

PatternPtr wanted_lines(const LineSums& job, Shape shape) {
  Formula formula(shape);
  const Term all = formula.fill(Region::whole(shape), Value::of(true));
  const MaskTerm mask(formula, formula.leaf(*job.mask), job.mask_rule);
  return build(formula, mask.allowed(formula, all), {GxB_BITMAP | GxB_FULL}, {}).pattern;
}

}  // namespace

bool has_long_dense_rows(const Pattern& pattern) {
  return pattern.is_dense() && pattern.ncols >= threshold::dense_lines::shortest_row;
}

Matrix sum_dense_lines(const LineSums& job) {
  const Shape shape{1, job.lines == Lines::rows ? job.A.shape().nrows : job.A.shape().ncols};
  const Matrix vector = vector_for(job);
  if (vector.entries() == 0) return empty_matrix(job.add.z, 1, shape.ncols);
  if (!job.mask) return Summer(job, vector, nullptr).run(shape.ncols);

  const PatternPtr wanted = wanted_lines(job, shape);
  return Summer(job, vector, wanted->flags.data()).run(wanted->entries());
}

}  // namespace tessera
