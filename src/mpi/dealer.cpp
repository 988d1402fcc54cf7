#include "mpi/dealer.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "mpi/agreement.hpp"

namespace tessera::mpi {
namespace {

// A parcel has where the tuples of each slot end, then their rows, any columns, and their values.
template <class Item>
struct Packed {
  Packed(const Bytes& bytes, size_t slots, bool has_columns)
      : ends(reinterpret_cast<Index*>(bytes.data())),
        rows(reinterpret_cast<Item*>(ends + slots)),
        columns(rows + (has_columns ? ends[slots - 1] : 0)),
        values(reinterpret_cast<std::byte*>(columns + ends[slots - 1])) {}

  Index start_of(size_t slot) const { return slot > 0 ? ends[slot - 1] : 0; }

  Index* ends;
  Item* rows;
  Item* columns;
  std::byte* values;
};

// Finds the rank and the slot of an entry, as one number, and its indices there.
class Locator {
 public:
  explicit Locator(const Spread& spread)
      : grid_(grid()),
        is_vector_(spread.is_vector()),
        rows_(axis_of(spread.shape.nrows)),
        columns_(axis_of(spread.shape.ncols)),
        piece_length_(Window::piece_length(rows_, grid_.pieces())) {
    // A bucket is the sum of a part for the tile's row and one for its column.
    const auto bucket_of = [&](Cell tile) {
      return grid_.owner_of_tile(tile) * spread.slots() + grid_.slot_of(tile);
    };
    for (int segment = 0; segment < grid_.segments(); ++segment) {
      row_parts_.push_back(bucket_of({segment, 0}));
      column_parts_.push_back(bucket_of({0, segment}));
    }
  }

  struct Address {
    size_t bucket;
    Index row;
    Index column;
  };

  Address operator()(const TupleView& tuples, Index k) const {
    const Axis::Place row = rows_.place_of(tuples.rows[k]);
    if (is_vector_) {
      const auto piece = static_cast<int>(row.local / piece_length_);
      return {static_cast<size_t>(grid_.owner_of_piece(row.segment, piece)),
              row.local % piece_length_, 0};
    }

    const Axis::Place column = columns_.place_of(tuples.columns[k]);
    return {row_parts_[row.segment] + column_parts_[column.segment], row.local, column.local};
  }

 private:
  const Grid& grid_;
  bool is_vector_;
  Axis rows_;
  Axis columns_;
  Index piece_length_;
  std::vector<size_t> row_parts_;
  std::vector<size_t> column_parts_;
};

// A copy of a known size is a single move.
void copy_value(std::byte* to, const std::byte* from, size_t size) {
  switch (size) {
    case 1: std::memcpy(to, from, 1); break;
    case 4: std::memcpy(to, from, 4); break;
    case 8: std::memcpy(to, from, 8); break;
    default: std::memcpy(to, from, size);
  }
}

// The core library would name them by their order on this rank, which the program cannot know.
[[noreturn]] void refuse_repeat(const Tuples& tuples, const Frame& frame) {
  std::vector<std::pair<Index, Index>> places;
  places.reserve(tuples.count);
  for (Index k = 0; k < tuples.count; ++k) places.emplace_back(tuples.rows[k], tuples.columns[k]);
  std::ranges::sort(places);

  const auto [row, column] = *std::ranges::adjacent_find(places);
  fail(GrB_INVALID_VALUE, "there are duplicates at (%" PRIu64 ", %" PRIu64 "), but dup is NULL",
       frame.rows.global(row), frame.columns.global(column));
}

}  // namespace

Dealer::Dealer(Spread spread, GrB_Type type)
    : spread_(spread),
      type_(type),
      value_size_(size_of(type)),
      is_narrow_(axis_of(std::max(spread.shape.nrows, spread.shape.ncols)).longest() <=
                 UINT32_MAX) {
  // A parcel does not say how it is laid out.
  note_type(type);
  note_argument(spread.shape.nrows);
  note_argument(spread.shape.ncols);
}

template <class Item>
std::vector<Outgoing> Dealer::sorted_by_tile(const TupleView& tuples) const {
  const Locator locate(spread_);
  const size_t slots = spread_.slots();
  const bool has_columns = !spread_.is_vector();

  std::vector<Index> counts(world().ranks * slots);
  for (Index k = 0; k < tuples.count; ++k) ++counts[locate(tuples, k).bucket];

  struct Cursor {
    Item* row;
    Item* column;
    std::byte* value;
  };

  std::vector<Outgoing> outgoing;
  std::vector<Cursor> cursors;
  for (int rank = 0; rank < world().ranks; ++rank) {
    const std::span<const Index> own(&counts[rank * slots], slots);
    const size_t each = sizeof(Item) * (has_columns ? 2 : 1) + value_size_;
    const auto parcel =
        std::make_shared<Bytes>(own.size_bytes() + std::reduce(own.begin(), own.end()) * each);
    std::partial_sum(own.begin(), own.end(), reinterpret_cast<Index*>(parcel->data()));
    outgoing.push_back({rank, parcel});

    const Packed<Item> packed(*parcel, slots, has_columns);
    for (size_t slot = 0; slot < slots; ++slot) {
      const Index start = packed.start_of(slot);
      cursors.push_back(
          {packed.rows + start, packed.columns + start, packed.values + start * value_size_});
    }
  }

  const auto* values = static_cast<const std::byte*>(tuples.values);
  for (Index k = 0; k < tuples.count; ++k) {
    const Locator::Address address = locate(tuples, k);
    Cursor& cursor = cursors[address.bucket];
    *cursor.row++ = static_cast<Item>(address.row);
    if (has_columns) *cursor.column++ = static_cast<Item>(address.column);

    copy_value(cursor.value, values + k * value_size_, value_size_);
    cursor.value += value_size_;
  }
  return outgoing;
}

void Dealer::deal(const TupleView& tuples) {
  const bool is_vector = spread_.is_vector();
  check_bounds(tuples.rows, tuples.count, spread_.shape.nrows,
               is_vector ? "the indices" : "the row indices");
  if (!is_vector)
    check_bounds(tuples.columns, tuples.count, spread_.shape.ncols, "the column indices");

  const std::vector<Parcel> parcels =
      exchange(is_narrow_ ? sorted_by_tile<uint32_t>(tuples) : sorted_by_tile<Index>(tuples),
               every(1, 0, world().ranks));
  received_.insert(received_.end(), parcels.begin(), parcels.end());
}

template <class Item>
Tuples Dealer::unpacked(size_t slot) const {
  const bool has_columns = !spread_.is_vector();
  std::vector<Packed<Item>> parcels;
  Index total = 0;
  for (const Parcel& parcel : received_) {
    const Packed<Item>& packed = parcels.emplace_back(*parcel, spread_.slots(), has_columns);
    total += packed.ends[slot] - packed.start_of(slot);
  }

  Tuples tuples(type_, total);
  if (!has_columns) std::fill_n(tuples.columns.data(), total, 0);

  Index done = 0;
  for (const Packed<Item>& packed : parcels) {
    const Index start = packed.start_of(slot);
    const Index count = packed.ends[slot] - start;

    std::copy_n(packed.rows + start, count, tuples.rows.data() + done);
    if (has_columns) std::copy_n(packed.columns + start, count, tuples.columns.data() + done);
    std::copy_n(packed.values + start * value_size_, count * value_size_,
                tuples.values.data() + done * value_size_);
    done += count;
  }
  return tuples;
}

Tiles Dealer::build(GrB_Type type, GrB_BinaryOp dup,
                    const std::function<void(const Tuples&, const Tile&)>& inspect) {
  Tiles tiles;
  for (size_t slot = 0; slot < spread_.slots(); ++slot) {
    const Tuples tuples = is_narrow_ ? unpacked<uint32_t>(slot) : unpacked<Index>(slot);
    if (slot + 1 == spread_.slots()) received_.clear();

    const Frame frame = spread_.frame_of_slot(slot);
    tiles.push_back(new_tile(type, frame.shape()));

    const GrB_Info info = build_into(tiles.back().get(), tuples.view(), dup);
    if (info == GrB_INVALID_VALUE && dup == nullptr) refuse_repeat(tuples, frame);
    check(info);
    if (inspect) inspect(tuples, tiles.back());
  }
  return tiles;
}

void check_bounds(const Index* indices, Index count, Index bound, const char* name) {
  if (count > GxB_INDEX_MAX)
    fail(GrB_INVALID_VALUE, "%s number %" PRIu64 ", which is more than 2^60", name, count);
  if (count > 0) require(indices, name);

  const Index* bad = std::find_if(indices, indices + count, [&](Index i) { return i >= bound; });
  if (bad == indices + count) return;
  fail(GrB_INDEX_OUT_OF_BOUNDS, "item %td of %s is %" PRIu64 ", but the dimension is %" PRIu64,
       bad - indices, name, *bad, bound);
}

}  // namespace tessera::mpi
