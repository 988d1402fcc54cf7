// If there are too few lines to share out, each is cut in parts, whose sums are added in order.

#include "ops/dense_lines.hpp"

#include "algebra/loops.hpp"
#include "kernels/kernel_set.hpp"
#include "ops/formula/results.hpp"
#include "runtime/flags.hpp"
#include "runtime/threads.hpp"
#include "storage/block_reader.hpp"

namespace tessera {
namespace {

constexpr Index shortest_row = 12;
constexpr double nanoseconds_per_place = 0.5;

// A vector with entries at under one place in this many is read from a list of them.
constexpr Index sparsest_flagged = 16;

// In a denser bitmap, terms for all places cost less than a list of the entries.
constexpr Index sparsest_taken_whole = 5;

// The terms of one thread, from consecutive places or from a list.
class Terms {
 public:
  Terms(const LineSums& job, const Matrix& vector)
      : multiply_(job.scaling ? &job.scaling->multiply : nullptr),
        a_(*job.A.values, multiply_ ? multiply_->x : job.add.z, !multiply_ || multiply_->reads_x()),
        u_(*vector.values, multiply_ ? multiply_->y : vector.type(),
           multiply_ && multiply_->reads_y()),
        products_(job.add.z) {}

  // With the vector's entries from one position on, or with that one for all.
  const void* along(Index place, Index position, size_t n) {
    return scaled(a_.range(place, n), u_.range(position, n), n);
  }
  const void* across(Index place, Index position, size_t n) {
    return scaled(a_.range(place, n), u_.repeated(position, n), n);
  }

  // Those terms of `along` that have a flag, and how many they are.
  std::pair<size_t, const void*> flagged(const uint8_t* flags, Index place, Index position,
                                         size_t n) {
    SelectionWord words[block_size / 64];
    const size_t count = (n + 63) / 64;
    for (size_t w = 0; w < count; ++w)
      words[w].bits = flag_bits(flags + 64 * w, std::min<size_t>(64, n - 64 * w));

    const size_t kept = selection_.tally(words, count);
    selection_.compact(products_.data(), along(place, position, n), products_.type()->size, words,
                       count);
    return {kept, products_.data()};
  }

  // There is always room for 64 more.
  void list(Index place, Index position, bool is_term = true) {
    in_a_[listed] = place;
    in_u_[listed] = position;
    listed += is_term;
  }
  bool is_nearly_full() const { return listed > block_size - 64; }

  const void* of_list() {
    const size_t n = std::exchange(listed, 0);
    return scaled(a_.at(in_a_, n), u_.at(in_u_, n), n);
  }

  uint16_t listed = 0;  // narrow, so that the compiler knows that the lists do not overlap it

 private:
  const void* scaled(const void* a, const void* u, size_t n) {
    if (multiply_ == nullptr) return a;
    map(*multiply_, products_.data(), a, u, n);
    return products_.data();
  }

  const SelectionKernels& selection_ = kernels<uint32_t>().selection;
  const BinaryOp* multiply_;
  BlockReader a_;
  BlockReader u_;
  Block products_;
  Index in_a_[block_size];
  Index in_u_[block_size];
};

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
        takes_all_places_(A_.entries() > A_.positions() / sparsest_taken_whole &&
                          !(job.scaling && job.scaling->multiply.is_user())) {}

  Matrix run(Index wanted_lines) {
    const auto read = static_cast<double>(job_.lines == Lines::rows ? wanted_lines : count_);
    const auto length =
        static_cast<double>(job_.lines == Lines::rows ? u_.positions() : u_.entries());
    Chunks lines(count_, read * length * nanoseconds_per_place / static_cast<double>(count_));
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

    Terms terms(job_, vector_);
    if (job_.lines == Lines::columns) {
      if (A_.is_full() && !job_.add.is_user())
        return add_whole_rows(terms, lines, positions, sums, found);
      return add_listed_rows(terms, lines, positions, sums, found);
    }

    for_each_flagged(wanted_, lines.begin, lines.end, [&](Index row) {
      found[row] = sum_row(terms, row * A_.ncols, positions, item_at(sums, row, size_));
    });
  }

  // Returns whether it has a term.
  bool sum_row(Terms& terms, Index start, Range positions, std::byte* sum) const {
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

  void add_whole_rows(Terms& terms, Range columns, Range positions, std::byte* sums,
                      uint8_t* found) const {
    Block rooms[] = {Block(job_.add.z), Block(job_.add.z)};

    for (Index first = columns.begin; first < columns.end; first += block_size) {
      const size_t n = std::min<Index>(block_size, columns.end - first);
      size_t added = 0;
      for_each_factor(positions, [&](Index start, Index position) {
        const void* row = terms.across(start + first, position, n);
        std::byte* const next = rooms[++added % 2].data();
        if (added == 1) {
          std::memcpy(next, row, n * size_);
        } else {
          map(job_.add, next, rooms[1 - added % 2].data(), row, n);
        }
      });

      if (added == 0) return;
      std::memcpy(item_at(sums, first, size_), rooms[added % 2].data(), n * size_);
      std::memset(found + first, 1, n);
    }
  }

  void add_listed_rows(Terms& terms, Range columns, Range positions, std::byte* sums,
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
  return u.entries() > ncols / sparsest_flagged ? conform(u, {GxB_BITMAP | GxB_FULL})
                                                : compressed(u);
}

PatternPtr wanted_lines(const LineSums& job, Shape shape) {
  Formula formula(shape);
  const Term all = formula.fill(Region::whole(shape), Value::of(true));
  const MaskTerm mask(formula, formula.leaf(*job.mask), job.mask_rule);
  return build(formula, mask.allowed(formula, all), {GxB_BITMAP | GxB_FULL}, {}).pattern;
}

}  // namespace

bool has_long_dense_rows(const Pattern& pattern) {
  return pattern.is_dense() && pattern.ncols >= shortest_row;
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
