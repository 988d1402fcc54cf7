#include "ops/multiply/spmv/pack.hpp"

#include <numeric>

#include "ops/multiply/spmv/pack_layout.hpp"
#include "ops/multiply/spmv/pack_rows.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/counters.hpp"
#include "storage/entry_walks.hpp"
#include "storage/narrow.hpp"

namespace tessera {
namespace {

// In a cursor, which is the next slot of a row: they are consecutive.
constexpr uint32_t is_long = uint32_t{1} << 31;

Buffer<uint32_t> zeros(Index n) {
  Buffer<uint32_t> counts(n);
  parallel_for(
      n, [&](Range range) { std::fill_n(&counts[range.begin], range.size(), 0); }, 0.5);
  return counts;
}

// Calls visit(row, column, position) for the entries of a pattern or of its transpose.
template <class Visitor>
void walk(const Pattern& pattern, bool transposed, const Visitor& visit) {
  return transposed ? walk_by_column(pattern, visit) : walk_by_row(pattern, visit);
}

// With the values as the pack holds them.
View as_stored(const View& A, const Type* type, bool narrows) {
  if (A.matrix.is_iso()) return A;
  return {narrows ? in_narrowest_type(A.matrix, type) : in_kernel_type(A.matrix, type),
          A.transposed};
}

Stored storage_of(const Matrix& A, const Type* type) {
  if (A.is_iso()) return Stored::none;

  const size_t size = A.type()->size;
  return size == kernel_type(type)->size ? Stored::by_row
         : size == 1                     ? Stored::bytes
                                         : Stored::halves;
}

// Whether the values can be narrowed as they are copied, and seem to be bytes.
bool may_narrow_later(const View& A, const Type* type, const PackShape& shape) {
  const Matrix& stored = A.matrix;
  if (A.transposed || !shape.narrows || stored.is_iso() ||
      !is_copied_in_blocks(*stored.pattern, shape))
    return false;

  const Index tried = std::min(stored.entries(), threshold::pack::values_tried);
  const Index first = (stored.entries() - tried) / 2;
  return narrowest_size(*stored.values, {first, first + tried}, type) == 1;
}

enum class Narrowing { first, later };

class Packer {
 public:
  Packer(const View& A, const Type* type, Narrowing narrowing, Pack& pack)
      : A_(narrowing == Narrowing::later ? A : as_stored(A, type, pack.shape.narrows)),
        narrowed_later_(narrowing == Narrowing::later ? type : nullptr),
        pattern_(native(A.matrix.pattern)),
        nrows_(A.nrows()),
        pack_(pack) {
    pack.stored = narrowing == Narrowing::later ? Stored::bytes : storage_of(A_.matrix, type);
    is_cast_ = A_.matrix.values != A.matrix.values;
  }

  bool run() {
    if (pack_.shape.sorts_columns()) label_columns();
    count_lengths();
    make_groups();
    if (!place_groups()) return false;

    make_room_for_values();
    if (has_rows_in_place()) {
      if (!copy_rows(pack_, {*pattern_, *A_.matrix.values, narrowed_later_, sorted_.labels.data()}))
        return false;
    } else {
      run_on_groups([&](const RowGroup& group) { point_cursors(group); });
      fill_slots();
    }

    pack_.column_order = std::move(sorted_.order);
    if (!borrows_values()) {
      cut_tiles(pack_, sorted_.segments, pack_.starts.data(), pack_.starts.size() > 0 ? nrows_ : 0);
    } else {
      if (pattern_ != A_.matrix.pattern) pack_.converted = pattern_;
      if (is_cast_) pack_.cast_values = A_.matrix.values;
      cut_tiles(pack_, 1, pattern_->offsets.as<uint32_t>(), 0);
    }
    return true;
  }

 private:
  // Where an entry goes: the cell of its row and segment in `cells_`, and its label less the start
  // of its window.
  struct Target {
    Index cell;
    uint32_t label;
    uint32_t offset;
  };

  // Whether the pack's rows are the matrix's own.
  bool has_rows_in_place() const { return !A_.transposed && sorted_.segments == 1; }

  bool borrows_values() const { return pack_.stored == Stored::by_row && has_rows_in_place(); }

  void label_columns() {
    Buffer<uint32_t> counts = zeros(A_.ncols());
    walk(*pattern_, !A_.transposed,
         [all = counts.data()](uint32_t column, uint32_t /*row*/, uint32_t /*p*/) {
           ++all[column];
         });
    sorted_ = sort_columns(std::move(counts), pattern_->entries(), pack_.shape);
  }

  // Small, so that each thread can have it in registers.
  auto targets() const {
    return [labels = sorted_.labels.data(), windows = windows_.data(), nrows = nrows_,
            window = static_cast<uint32_t>(pack_.shape.window),
            dense = static_cast<uint32_t>(sorted_.dense_segments)](uint32_t row, uint32_t column) {
      if (labels == nullptr) return Target{row, column, column - windows[row / rows_per_block]};

      const uint32_t label = labels[column];
      uint32_t segment = 0;
      for (uint32_t k = 1; k <= dense; ++k) segment += label >= k * window;
      return Target{segment * nrows + row, label, label - segment * window};
    };
  }

  void count_lengths() {
    const bool is_in_blocks = pack_.shape.format <= Format::sell_sigma;
    windows_.resize((nrows_ + rows_per_block - 1) / rows_per_block);
    for (Index block = 0; is_in_blocks && block < windows_.size(); ++block) {
      windows_[block] = column_window(A_.shape(), block, pack_.shape.window).begin;
    }

    cells_ = has_rows_in_place() ? Buffer<uint32_t>(nrows_) : zeros(sorted_.segments * nrows_);
    const auto count_entry = [cells = cells_.data(), target_of = targets(),
                              window = pack_.shape.window](uint32_t row, uint32_t column,
                                                           uint32_t) {
      const Target target = target_of(row, column);
      cells[target.cell] = (cells[target.cell] + 1) | (target.offset < window ? 0 : is_far);
    };
    if (!has_rows_in_place()) return walk(*pattern_, A_.transposed, count_entry);

    // The columns ascend, so the first and the last say whether the row is far.
    walk_rows(*pattern_, [cells = cells_.data(), target_of = targets(), window = pack_.shape.window,
                          columns = pattern_->columns.as<uint32_t>()](uint32_t row, uint32_t first,
                                                                      uint32_t end) {
      cells[row] = 0;
      if (first == end) return;

      __builtin_prefetch(columns + end + 1024);
      const uint32_t farthest =
          std::max(target_of(row, columns[first]).offset, target_of(row, columns[end - 1]).offset);
      cells[row] = (end - first) | (farthest < window ? 0 : is_far);
    });
  }

  void make_groups() {
    const bool is_in_blocks = pack_.shape.format <= Format::sell_sigma;
    List<Range> rows;

    for (Index block = 0; is_in_blocks && block < windows_.size(); ++block) {
      pack_.groups.push_back({0, true, windows_[block]});
      pack_.groups.push_back({0, false, 0});
      rows.resize(pack_.groups.size(),
                  {block * rows_per_block, std::min((block + 1) * rows_per_block, nrows_)});
    }
    for (size_t segment = 0; !is_in_blocks && segment < sorted_.segments; ++segment) {
      const bool is_short = segment < sorted_.dense_segments || A_.ncols() <= pack_.shape.window;
      pack_.groups.push_back({segment, is_short, is_short ? segment * pack_.shape.window : 0});
      rows.push_back({0, nrows_});
    }

    // A chunk reads as many values of each row as its longest has, which the last rows lack.
    const Index last_start = pattern_->entries() - std::min(pattern_->entries(), shortest_long_row);
    const Index first_unchunked =
        borrows_values() ? pattern_->offsets.lower_bound({0, nrows_}, last_start) : nrows_;

    const Index shortest_long = pack_.stored == Stored::by_row
                                    ? threshold::pack::shortest_long_row_of_values
                                    : shortest_long_row;

    const auto rows_of = [&](const RowGroup& group) {
      return GroupRows{&cells_[group.segment * nrows_], rows[&group - pack_.groups.data()],
                       !is_in_blocks, first_unchunked, shortest_long};
    };

    // One array for all the chunks is large enough for huge pages.
    run_on_groups([&](RowGroup& group) { count_rows(group, rows_of(group)); });
    Index chunks = 0;
    for (const RowGroup& group : pack_.groups) chunks += chunks_for(group);
    pack_.chunks = Buffer<PackedChunk>(chunks);

    PackedChunk* next = pack_.chunks.data();
    for (RowGroup& group : pack_.groups) {
      group.chunks = {next, chunks_for(group)};
      next += group.chunks.size();
    }
    run_on_groups([&](RowGroup& group) { arrange_rows(group, rows_of(group), pack_.shape); });
  }

  void run_on_groups(FunctionRef<void(RowGroup&)> body) {
    run_tasks(pack_.groups.size(), Chunks(pattern_->entries()).threads(), Schedule::dynamic,
              [&](size_t group, int /*thread*/) { body(pack_.groups[group]); });
  }

  bool place_groups() {
    Index short_slots = 0;
    for (const bool is_short : {true, false}) {
      short_slots = slots_;
      for (RowGroup& group : pack_.groups) {
        if (group.is_short == is_short)
          group.first_slot = std::exchange(slots_, slots_ + group.slots);
      }
    }
    if (slots_ >= is_long) return false;

    pack_.short_columns = Buffer<uint16_t>(short_slots);
    pack_.columns = Buffer<uint32_t>(slots_ - short_slots);
    pack_.filled = Buffer<uint8_t>(slots_ / chunk_rows);
    return true;
  }

  // Until the values are in, starts[cell + 1] is where the next of a cell goes.
  void make_room_for_values() {
    if (pack_.stored == Stored::bytes || pack_.stored == Stored::halves) {
      slot_bytes_ = pack_.stored == Stored::bytes ? 1 : 4;
      pack_.values = Bytes(slots_, slot_bytes_);
    }
    if (pack_.stored != Stored::by_row || borrows_values()) return;

    const size_t size = A_.matrix.type()->size;
    pack_.values = Bytes(pattern_->entries() + shortest_long_row, size);
    std::memset(item_at(pack_.values.data(), pattern_->entries(), size), 0,
                shortest_long_row * size);

    pack_.starts = Buffer<uint32_t>(cells_.size() + 1);
    pack_.starts[0] = 0;
    for (Index cell = 0, start = 0; cell < cells_.size(); ++cell) {
      pack_.starts[cell + 1] = std::exchange(start, start + (cells_[cell] & ~is_far));
    }
  }

  // Turns the lengths into cursors, and makes the padding read the first column of the window.
  void point_cursors(const RowGroup& group) {
    const Index first = group.first_slot;
    if (group.is_short) {
      std::fill_n(pack_.short_columns.data() + first, group.slots, 0);
    } else {
      std::fill_n(pack_.columns.data() + (first - pack_.short_columns.size()), group.slots, 0);
    }
    std::fill_n(pack_.values.data() + first * slot_bytes_, group.slots * slot_bytes_, std::byte{});

    uint32_t* cursors = &cells_[group.segment * nrows_];
    for (const PackedRow& row : group.long_rows) cursors[row.row] = (first + row.slot) | is_long;

    for (const PackedChunk& chunk : group.chunks) {
      uint8_t* filled = pack_.filled.data() + (first + chunk.slot) / chunk_rows;
      uint8_t ending[shortest_long_row];
      std::fill_n(ending, chunk.steps + 1, 0);

      for (uint32_t lane = 0; lane < chunk_rows; ++lane) {
        if (lane > 0 && chunk.rows[lane] == chunk.rows[0]) break;
        const uint32_t length = std::exchange(cursors[chunk.rows[lane]], first + chunk.slot + lane);
        ending[length & ~is_far] |= 1 << lane;
      }
      for (uint32_t step = chunk.steps, lanes = 0; step > 0; --step) {
        filled[step - 1] = lanes |= ending[step];
      }
    }
  }

  void fill_slots() {
    const Values& values = *A_.matrix.values;
    if (pack_.values.size() == 0) return fill_slots([](Index, uint32_t, uint32_t) {});

    const auto fill_with = [&]<class Word>(Word) {
      fill_slots([from = values.data.data(), to = pack_.values.data(), next = pack_.starts.data()](
                     Index cell, uint32_t slot, uint32_t p) {
        const uint32_t place = next != nullptr ? next[cell + 1]++ : slot;
        std::memcpy(item_at(to, place, sizeof(Word)), item_at(from, p, sizeof(Word)), sizeof(Word));
      });
    };

    if (values.type->size == 1) return fill_with(uint8_t{});
    if (values.type->size == 4) return fill_with(uint32_t{});
    fill_with(uint64_t{});
  }

  template <class Writer>
  void fill_slots(const Writer& write_value) {
    const auto place = [write_value, offsets = pack_.short_columns.data(),
                        short_slots = pack_.short_columns.size(), columns = pack_.columns.data()](
                           Target target, uint32_t cursor, uint32_t p) {
      const uint32_t slot = cursor & ~is_long;
      if (slot < short_slots) {
        offsets[slot] = static_cast<uint16_t>(target.offset);
      } else {
        columns[slot - short_slots] = target.label;
      }
      write_value(target.cell, slot, p);
      return cursor + (cursor >= is_long ? 1 : chunk_rows);
    };

    walk(*pattern_, A_.transposed,
         [place, target_of = targets(), cursors = cells_.data()](uint32_t row, uint32_t column,
                                                                 uint32_t p) {
           const Target target = target_of(row, column);
           cursors[target.cell] = place(target, cursors[target.cell], p);
         });
  }

  View A_;
  const Type* narrowed_later_;
  bool is_cast_;
  PatternPtr pattern_;
  Index nrows_;
  Pack& pack_;

  SortedColumns sorted_;
  List<uint32_t> windows_;  // the first column of each block's
  Buffer<uint32_t> cells_;  // for each segment and row: its length, and later its cursor
  Index slots_ = 0;
  size_t slot_bytes_ = 0;  // of a value that is kept in its slot
};

}  // namespace

size_t Pack::bytes() const {
  size_t total = sizeof(uint32_t) * (column_order.size() + columns.size() + starts.size()) +
                 sizeof(uint16_t) * short_columns.size() + filled.size() + values.size();
  if (cast_values) total += cast_values->bytes();
  total += chunks.size() * sizeof(PackedChunk);
  for (const RowGroup& group : groups) total += group.long_rows.size() * sizeof(PackedRow);
  for (const Segment& segment : segments)
    total += segment.tiles.size() * (sizeof(PackedTile) + sizeof(Index));
  return total;
}

std::shared_ptr<const Pack> make_pack(const View& A, const Type* type, const PackShape& shape) {
  for (const Narrowing narrowing : {Narrowing::later, Narrowing::first}) {
    if (narrowing == Narrowing::later && !may_narrow_later(A, type, shape)) continue;

    auto pack = share<Pack>();
    pack->shape = shape;
    if (!Packer(A, type, narrowing, *pack).run()) continue;

    count(Counter::packs);
    return pack;
  }
  return nullptr;
}

}  // namespace tessera
