#include "object/write_log.hpp"

#include <bit>

#include "ops/ewise/selection.hpp"
#include "plan/thresholds/object.hpp"
#include "runtime/ownership.hpp"
#include "storage/assembly.hpp"
#include "storage/layouts.hpp"

namespace tessera {

// The segments from the oldest on, with their writes numbered through.
class WriteLog::Reader {
 public:
  // What stands for the value of a write: its own, or whether it is a removal.
  enum class Payload { none, value, removal };

  // Another segment may be put before them.
  explicit Reader(const WriteLog& log, const Segment* first = nullptr)
      : log_(log), size_(log.size_ + (first != nullptr ? first->size : 0)) {
    Index end = size_;
    for (const Segment* own = log.newest_.get(); own != nullptr; own = own->older.get()) {
      end -= own->size;
      if (own->size > 0) parts_.push_back({own, end});
    }
    if (first != nullptr) parts_.push_back({first, 0});
    std::ranges::reverse(parts_);
  }

  // Of a log that ascends.
  Matrix joined(Shape shape, Payload payload) const {
    const Chunks chunks(size_);
    Assembly assembly(shape.nrows, shape.ncols, chunks.count());

    chunks.run([&](size_t chunk, Range range) {
      Assembly::Tally tally;
      for_each_part(range, [&](const Segment& segment, Range own) { count(segment, own, tally); });
      assembly.record(chunk, tally);
    });

    assembly.allocate();
    const Type* type = type_for(payload);
    const auto values = type != nullptr ? share<Values>(type, size_) : nullptr;

    chunks.run([&](size_t chunk, Range range) {
      auto writer = assembly.writer(chunk);
      for_each_part(range, [&](const Segment& segment, Range own) {
        if (values) copy(payload_of(segment, own.begin, payload), own, *values, writer.position());
        write(segment, own, writer);
      });
    });
    return {assembly.finish(), values};
  }

  // Of the writes to a place the last counts, unless they accumulate onto `base`.
  Matrix sorted(const Matrix& base, Payload payload) const {
    const auto locate = [&](Range range, EntryBlock& block) {
      const Part& part = *part_of(range.begin);
      const Range own{range.begin - part.first,
                      std::min(range.end - part.first, part.segment->size)};
      locate_in(*part.segment, own, block);
      block.values = payload_of(*part.segment, own.begin, payload);
      return own.size();
    };

    const Type* type = type_for(payload);
    return sort_entries({.shape = base.shape(),
                         .count = size_,
                         .row_bits = bits_within(log_.rows_),
                         .column_bits = bits_within(log_.columns_),
                         .locate = locate,
                         .type = type,
                         .start = log_.accum_ ? &base : nullptr},
                        log_.accum_.value_or(BinaryOp{Opcode::second, type, type, type}));
  }

  void replay(FunctionRef<void(Index row, Index column, const void* value)> visit) const {
    for (const Part& part : parts_) {
      const Segment& segment = *part.segment;
      const Strided values = payload_of(segment, 0, Payload::value);
      const Strided removals = payload_of(segment, 0, Payload::removal);

      for_each_place(segment, {0, segment.size}, [&](Index k, Index row, Index column) {
        visit(row, column, *removals.at(k) != std::byte{0} ? nullptr : values.at(k));
      });
    }
  }

  // Null unless that is all of the log.
  const Segment* only_run() const {
    return parts_.size() == 1 && parts_[0].segment->run.pattern ? parts_[0].segment : nullptr;
  }

 private:
  struct Part {
    const Segment* segment;
    Index first;
  };

  static IndexBits bits_within(Bounds bounds) {
    const int bits = static_cast<int>(std::bit_width(bounds.lowest ^ bounds.highest));
    return {bits, bounds.lowest >> bits << bits};
  }

  const Type* type_for(Payload payload) const {
    if (payload == Payload::none) return nullptr;
    return payload == Payload::value ? log_.type_ : type_of<bool>();
  }

  const Part* part_of(Index write) const {
    return &*std::ranges::upper_bound(parts_, write, {}, &Part::first) - 1;
  }

  template <class Visitor>
  void for_each_part(Range range, const Visitor& visit) const {
    for (const Part* part = part_of(range.begin); range.size() > 0; ++part) {
      const Index end = std::min(range.end, part->first + part->segment->size);
      visit(*part->segment,
            Range{std::exchange(range.begin, end) - part->first, end - part->first});
    }
  }

  template <class Visitor>
  static void for_each_place(const Segment& segment, Range range, const Visitor& visit) {
    if (const PatternPtr& run = segment.run.pattern) {
      return run->for_each_row(range, [&](Index row, Range entries) {
        for (Index p = entries.begin; p < entries.end; ++p)
          visit(p, segment.first_row + row, run->columns[p]);
      });
    }

    for (Index k = range.begin; k < range.end; ++k)
      visit(k, segment.rows.size() > 0 ? segment.rows[k] : 0, segment.columns[k]);
  }

  static void locate_in(const Segment& segment, Range range, EntryBlock& block) {
    block.rows = block.row_room;
    block.columns = block.column_room;
    if (segment.run.pattern) {
      segment.run.pattern->locate(range, block.row_room, block.column_room);
      for (Index k = 0; k < range.size(); ++k) block.row_room[k] += segment.first_row;
      return;
    }

    const auto widen = [&](const IndexArray& array, Index* to) {
      if (array.size() == 0) return std::fill(to, to + range.size(), 0);
      array.visit([&](const auto* all) { std::copy_n(all + range.begin, range.size(), to); });
    };
    widen(segment.rows, block.row_room);
    widen(segment.columns, block.column_room);
  }

  Strided payload_of(const Segment& segment, Index first, Payload payload) const {
    if (payload == Payload::removal) {
      if (segment.is_removal.size() == 0) return {&segment.removes, 0};
      return {&segment.is_removal[first], 1};
    }

    const size_t stride = segment.has_one_value ? 0 : log_.type_->size;
    const std::byte* all = segment.run.values ? segment.run.values->at(0) : segment.values.data();
    return {all + first * stride, stride};
  }

  static void copy(Strided from, Range range, Values& to, Index position) {
    const size_t size = to.type->size;
    if (from.stride == 0) return fill(to.at(position), from.items, size, range.size());
    std::memcpy(to.at(position), from.items, range.size() * size);
  }

  static void count(const Segment& segment, Range range, Assembly::Tally& tally) {
    if (const PatternPtr& run = segment.run.pattern) {
      return run->for_each_row(
          range, [&](Index row, Range own) { tally.add(segment.first_row + row, own.size()); });
    }

    for_each_place(segment, range, [&](Index, Index row, Index) { tally.add(row); });
  }

  static void write(const Segment& segment, Range range, Assembly::Writer& writer) {
    if (const PatternPtr& run = segment.run.pattern) {
      return run->columns.visit([&](const auto* columns) {
        run->for_each_row(range, [&](Index row, Range own) {
          writer.add(segment.first_row + row, columns + own.begin, own.size());
        });
      });
    }
    for_each_place(segment, range,
                   [&](Index, Index row, Index column) { writer.add(row, column); });
  }

  const WriteLog& log_;
  Index size_;
  ScratchList<Part> parts_;
};

// One after another, as a long log would overflow the stack.
WriteLog::Segment::~Segment() {
  while (older && is_unshared(older)) older = std::shared_ptr<Segment>(older->older);
}

bool WriteLog::takes(const std::optional<BinaryOp>& accum) const {
  if (size_ == 0) return true;
  if (!accum || !accum_) return !accum && !accum_;
  return accum->code == accum_->code && accum->swapped == accum_->swapped;
}

void WriteLog::append(Shape shape, Index row, Index column, const void* value,
                      const std::optional<BinaryOp>& accum) {
  list(shape, row, column, value);
  accum_ = accum;
}

void WriteLog::append(Shape shape, const WriteBatch& batch) {
  const WriteLog before = *this;
  const Index listed = newest_ ? newest_->size : 0;

  try {
    accum_ = batch.accum;
    if (batch.removed) add_entries(shape, structure_of(batch.removed), 0, true);
    if (batch.set.pattern) add_entries(shape, batch.set, batch.first_row, false);
  } catch (...) {
    *this = before;
    if (newest_ && newest_->size != listed) newest_->size = listed;
    throw;
  }
}

void WriteLog::list(Shape shape, Index row, Index column, const void* value) {
  if (try_list(row, column, value)) return;

  add_list(shape, value);
  try_list(row, column, value);
}

void WriteLog::note_value(const void* value) {
  if (value == nullptr) {
    has_removals_ = true;
  } else if (!first_value_) {
    first_value_ = iso_values({type_, value, type_});
  } else if (std::memcmp(first_value_->at(0), value, type_->size) != 0) {
    values_differ_ = true;
  }
}

// It has room for writes of every kind that the log has seen.
void WriteLog::add_list(Shape shape, const void* value) {
  note_value(value);
  const bool follows_list = newest_ && newest_->room > 0;
  const Index room = std::clamp(follows_list ? 4 * newest_->size : 0, threshold::log::shortest_list,
                                threshold::log::longest_list);

  auto list = share<Segment>();
  list->room = room;
  list->shape = {shape.nrows > 1 ? std::max<Index>(shape.nrows, UINT32_MAX) : 1,
                 std::max<Index>(shape.ncols, UINT32_MAX)};
  if (shape.nrows > 1) list->rows = IndexArray::unpadded(room, shape.nrows);
  list->columns = IndexArray::unpadded(room, shape.ncols);

  list->has_one_value = !values_differ_;
  list->values = Bytes(values_differ_ ? room : 1, type_->size);
  std::memset(list->values.data(), 0, type_->size);
  if (first_value_) std::memcpy(list->values.data(), first_value_->at(0), type_->size);

  list->removes = value == nullptr;
  if (has_removals_ && first_value_) list->is_removal = Buffer<uint8_t>(room);

  const size_t bytes =
      list->rows.bytes() + list->columns.bytes() + list->values.size() + list->is_removal.size();
  add_segment(std::move(list), bytes);
}

void WriteLog::add_entries(Shape shape, const Matrix& entries, Index first_row, bool removes) {
  const Matrix run = compressed(entries);
  if (run.entries() >= threshold::log::shortest_run) return add_run(run, first_row, removes);

  const Pattern& pattern = *run.pattern;
  pattern.for_each_row({0, run.entries()}, [&](Index row, Range own) {
    for (Index p = own.begin; p < own.end; ++p)
      list(shape, first_row + row, pattern.columns[p], removes ? nullptr : run.values->at(p));
  });
}

void WriteLog::add_run(const Matrix& run, Index first_row, bool removes) {
  auto segment = share<Segment>();
  segment->size = run.entries();
  segment->first_row = first_row;
  segment->removes = removes;
  segment->has_one_value = removes || run.is_iso();
  segment->run = owned(conform(run, {GxB_SPARSE | GxB_HYPERSPARSE}));

  if (removes) {
    segment->run.values = nullptr;
    segment->values = Bytes(type_->size);
    std::memset(segment->values.data(), 0, type_->size);
  }
  note_value(removes ? nullptr : run.values->at(0));
  values_differ_ |= !segment->has_one_value;

  const Pattern& pattern = *segment->run.pattern;
  const Index last = run.entries() - 1;
  note_place(first_row + pattern.row_of_line(pattern.line_of_entry(0)), pattern.columns[0]);
  last_row_ = first_row + pattern.row_of_line(pattern.line_of_entry(last));
  last_column_ = pattern.columns[last];
  rows_.add(last_row_);

  // The true bounds of long rows would take a cache miss each, and spare little.
  if (run.entries() >= threshold::log::shortest_unbounded_row * pattern.lines() &&
      pattern.lines() > 1) {
    columns_.add(0);
    columns_.add(pattern.ncols - 1);
  } else {
    for (Index line = 0; line < pattern.lines(); ++line) {
      const Range own = pattern.line_entries(line);
      if (own.size() == 0) continue;

      columns_.add(pattern.columns[own.begin]);
      columns_.add(pattern.columns[own.end - 1]);
    }
  }

  size_ += run.entries();
  removals_ += removes ? run.entries() : 0;
  add_segment(std::move(segment), run.bytes());
}

void WriteLog::add_segment(std::shared_ptr<Segment> segment, size_t bytes) noexcept {
  segment->older = std::move(newest_);
  newest_ = std::move(segment);
  bytes_ += sizeof(Segment) + bytes;
}

void WriteLog::seal() const noexcept {
  if (newest_) newest_->room.store(0, std::memory_order_relaxed);
}

// Reads that come after every few writes would otherwise have a list made each time.
void WriteLog::clear() noexcept {
  if (!newest_ || newest_->older || newest_->room == 0) {
    newest_.reset();
    bytes_ = 0;
  } else {
    newest_->size = 0;
  }

  size_ = removals_ = 0;
  accum_.reset();
  rows_ = columns_ = {};
  ascends_ = true;
}

bool WriteLog::may_touch(Range rows, Range columns) const {
  return rows_.lowest < rows.end && rows.begin <= rows_.highest && columns_.lowest < columns.end &&
         columns.begin <= columns_.highest;
}

void WriteLog::replay(FunctionRef<void(Index row, Index column, const void* value)> visit) const {
  Reader(*this).replay(visit);
}

bool WriteLog::follows(const Matrix& base) const {
  const Pattern& pattern = *base.pattern;
  if (size_ == 0 || !ascends_ || removals_ > 0 || pattern.is_dense() || base.entries() == 0)
    return false;

  const Index last = base.entries() - 1;
  const Index row = pattern.row_of_line(pattern.line_of_entry(last));
  return row < rows_.lowest || (row == rows_.lowest && pattern.columns[last] < columns_.lowest);
}

Matrix WriteLog::joined_to(const Matrix& base) const {
  Segment first;
  first.size = base.entries();
  first.run = base;
  first.has_one_value = base.is_iso();

  const Reader reader(*this, &first);
  if (!base.is_iso() || values_differ_ ||
      std::memcmp(base.values->at(0), first_value_->at(0), type_->size) != 0)
    return reader.joined(base.shape(), Reader::Payload::value);
  return {reader.joined(base.shape(), Reader::Payload::none).pattern, base.values};
}

WriteBatch WriteLog::sorted(const Matrix& base) const {
  using Payload = Reader::Payload;
  const Reader reader(*this);

  if (const Segment* only = reader.only_run(); only && only->run.pattern->shape() == base.shape())
    return only->removes ? WriteBatch{.removed = only->run.pattern}
                         : WriteBatch{only->run, {}, accum_};

  const auto in_order = [&](Payload payload) {
    return ascends_ ? reader.joined(base.shape(), payload) : reader.sorted(base, payload);
  };
  if (removals_ == size_) return {.removed = in_order(Payload::none).pattern};

  const bool has_sums = accum_ && !ascends_;
  const Matrix removals = removals_ > 0 ? in_order(Payload::removal) : Matrix{};
  Matrix set{removals.pattern, first_value_};
  if (values_differ_ || has_sums) {
    set = in_order(Payload::value);
  } else if (!set.pattern) {
    set.pattern = in_order(Payload::none).pattern;
  }
  if (removals_ == 0) return {set, {}, has_sums ? std::nullopt : accum_};

  const auto those = [&](bool are_removed) {
    return Selection(set.pattern, [&](Range entries, uint8_t* flags) {
      const std::byte* given = removals.values->at(entries.begin);
      for (Index k = 0; k < entries.size(); ++k)
        flags[k] = (given[k] != std::byte{0}) == are_removed;
    });
  };
  WriteBatch batch{those(false).of(set), those(true).pattern()};
  return batch;
}

}  // namespace tessera
