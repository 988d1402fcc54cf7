#include "io/exchange/packing.hpp"

#include "io/common/lines.hpp"
#include "runtime/error.hpp"
#include "runtime/threads.hpp"
#include "storage/layouts.hpp"
#include "storage/relocate.hpp"

namespace tessera::io {
namespace {

constexpr PerArray<const char*> array_names = {"p", "h", "b", "i", "x"};
constexpr Refusals refusals = {GrB_INVALID_OBJECT, GrB_INVALID_OBJECT};

// Calls visit(which, buffer) for each of a matrix's arrays.
template <class Visitor>
void for_each_buffer(const SoleMatrix& A, const Visitor& visit) {
  Pattern& pattern = A.pattern.write();
  visit(offsets_array, pattern.offsets.buffer());
  visit(names_array, pattern.names.buffer());
  visit(flags_array, pattern.flags);
  visit(indices_array, pattern.columns.buffer());
  visit(values_array, A.values.write().data);
}

// Borrows arrays, once they are known to be large enough.
class Borrower {
 public:
  Borrower(const UnpackedMatrix& unpacked, Trust trust) : unpacked_(unpacked), trust_(trust) {}

  Matrix dense() const {
    const Index places = unpacked_.shape.places();
    if (places == 0)
      return empty_matrix(unpacked_.type, unpacked_.shape.nrows, unpacked_.shape.ncols);
    if (unpacked_.layout == Layout::full) return {full_pattern(unpacked_.shape), values(places)};

    auto flags = Buffer<uint8_t>::borrow(bytes(flags_array, places, 1).data(), places,
                                         unpacked_.arrays[flags_array].arena);
    if (unpacked_.entries > places || (trust_ == Trust::nothing && !has_right_count(flags))) {
      fail(trust_ == Trust::nothing ? GrB_INVALID_OBJECT : GrB_INVALID_VALUE,
           "b must have a 1 for each of %" PRIu64 " entries, and 0 elsewhere", unpacked_.entries);
    }
    return {bitmap_pattern(unpacked_.shape, std::move(flags), unpacked_.entries),
            bitmap_values(places)};
  }

  Matrix lines() const {
    auto pattern = share<Pattern>();
    pattern->nrows = unpacked_.shape.nrows;
    pattern->ncols = unpacked_.shape.ncols;
    pattern->layout = unpacked_.layout;

    const Index lines = pattern->is_hypersparse() ? unpacked_.lines : pattern->nrows;
    if (lines > pattern->nrows) {
      fail(GrB_INVALID_VALUE, "%" PRIu64 " lines are stored, but there are only %" PRIu64, lines,
           pattern->nrows);
    }
    if (pattern->is_hypersparse()) pattern->names = indices(names_array, lines);
    pattern->offsets =
        unpacked_.has_offsets ? indices(offsets_array, lines + 1) : offsets_of_line();

    const Index entries = pattern->offsets[lines];
    pattern->columns = indices(indices_array, entries);

    const SoleMatrix A{Sole(std::move(pattern)), Sole(values(entries))};
    return unpacked_.jumbled || trust_ == Trust::nothing ? checked_and_sorted(A) : A.shared();
  }

 private:
  Bytes bytes(BlobArray which, Index items, size_t item_size) const {
    const UnpackedArray& array = unpacked_.arrays[which];
    if (items == 0 && array.items == nullptr) return Bytes(0);

    if (array.items == nullptr) fail(GrB_NULL_POINTER, "the array %s is NULL", array_names[which]);

    const Index room = std::min(array.bytes / item_size, array.length);
    if (room < items) {
      fail(GrB_INVALID_VALUE, "the array %s has %" PRIu64 " items of %zu bytes, but needs %" PRIu64,
           array_names[which], room, item_size, items);
    }
    return Bytes::borrow(array.items, array.bytes, array.arena);
  }

  IndexArray indices(BlobArray which, Index items) const {
    const size_t item_size = unpacked_.arrays[which].item_size;
    return {bytes(which, items, item_size), items, item_size};
  }

  IndexArray offsets_of_line() const {
    IndexArray offsets(2, UINT64_MAX);
    offsets.set(0, 0);
    offsets.set(1, unpacked_.entries);
    return offsets;
  }

  // Without entries there is no need of an iso value.
  std::shared_ptr<Values> values(Index positions) const {
    const size_t size = unpacked_.type->size;
    const UnpackedArray& array = unpacked_.arrays[values_array];
    const bool iso = unpacked_.iso && (positions > 0 || (array.bytes >= size && array.length > 0));

    auto values = share<Values>(unpacked_.type, bytes(values_array, iso ? 1 : positions, size));
    values->iso = iso;
    return values;
  }

  // python-graphblas may give fewer than a value for each place, though one for each entry. The
  // others are taken to be zeros.
  ValuesPtr bitmap_values(Index places) const {
    const UnpackedArray& array = unpacked_.arrays[values_array];
    const Index given = array.bytes / unpacked_.type->size;
    const bool is_short = given < places && given >= unpacked_.entries && array.items != nullptr;
    if (!is_short || unpacked_.iso || array.length != absent || trust_ == Trust::nothing)
      return values(places);

    auto padded = share<Values>(unpacked_.type, places);
    std::memset(padded->at(0), 0, padded->bytes());
    copy_bytes(padded->at(0), array.items, given * unpacked_.type->size);
    return padded;
  }

  bool has_right_count(const Buffer<uint8_t>& flags) const {
    const auto is_flag = [](uint8_t byte) { return byte <= 1; };
    return std::all_of(flags.data(), flags.data() + flags.size(), is_flag) &&
           count_flags(flags) == unpacked_.entries;
  }

  // Clients count on getting the very same arrays back, so these are sorted where they are.
  Matrix checked_and_sorted(const SoleMatrix& borrowed) const {
    const bool is_readonly = std::ranges::any_of(unpacked_.arrays, &UnpackedArray::is_readonly);
    const SoleMatrix A = is_readonly ? SoleMatrix::from(owned(borrowed.shared())) : borrowed;
    const Pattern& pattern = *borrowed.pattern;
    const auto given = [](BlobArray which, const IndexArray& array) {
      return GivenIndices{array_names[which], array.as<void>(), array.size(), array.item_size()};
    };

    GivenLines lines{pattern.shape(), given(offsets_array, pattern.offsets),
                     given(indices_array, pattern.columns)};
    if (pattern.is_hypersparse()) lines.names = given(names_array, pattern.names);
    if (trust_ == Trust::nothing) {
      check_offsets(lines.offsets, pattern.entries(), refusals);
      check_lines(lines, refusals);
    }

    sort_lines(lines, pattern.offsets, A.pattern.write().columns, A.values.write(), refusals);
    return A.shared();
  }

  const UnpackedMatrix& unpacked_;
  Trust trust_;
};

}  // namespace

bool has_array(Layout layout, size_t which) {
  switch (which) {
    case names_array: return layout == Layout::hypersparse;
    case flags_array: return layout == Layout::bitmap;
    case values_array: return true;
    default: return layout <= Layout::sparse;
  }
}

PerArray<Index> lengths_of(const Matrix& A) {
  const Pattern& pattern = *A.pattern;
  return {pattern.offsets.size(), pattern.names.size(), pattern.flags.size(),
          pattern.columns.size(), A.is_iso() ? 1 : pattern.positions()};
}

UnpackedMatrix describe(const SoleMatrix& leaving) {
  const Matrix A = leaving.shared();
  const Pattern& pattern = *A.pattern;
  UnpackedMatrix unpacked{.type = A.type(),
                          .shape = A.shape(),
                          .layout = pattern.layout,
                          .iso = A.is_iso(),
                          .lines = pattern.is_dense() ? pattern.nrows : pattern.lines(),
                          .entries = A.entries()};

  const PerArray<size_t> item_sizes = {pattern.offsets.item_size(), pattern.names.item_size(), 1,
                                       pattern.columns.item_size(), A.type()->size};
  for_each_buffer(leaving, [&](BlobArray which, auto& buffer) {
    unpacked.arrays[which] = {.items = buffer.data(),
                              .bytes = buffer.size(),
                              .item_size = item_sizes[which],
                              .is_readonly = buffer.is_borrowed(),
                              .arena = buffer.arena()};
  });
  return unpacked;
}

void give_away(const SoleMatrix& A, BlobArray which) noexcept {
  for_each_buffer(A, [&](BlobArray each, auto& buffer) {
    if (each == which) buffer.set_borrowed(true);
  });
}

Matrix borrow(const UnpackedMatrix& unpacked, Trust trust) {
  const Borrower borrower(unpacked, trust);
  return unpacked.layout >= Layout::bitmap ? borrower.dense() : borrower.lines();
}

void bring_into(Arena arena, const SoleMatrix& A, const UnpackedMatrix& unpacked) {
  if (!has_added_arenas) return;

  relocate(A, arena);
  for_each_buffer(A, [&](BlobArray which, auto& buffer) {
    if (buffer.is_borrowed() && !unpacked.arrays[which].is_readonly && buffer.arena() != arena)
      buffer = copy_in(arena, buffer);
  });
}

void take(const SoleMatrix& A, const UnpackedMatrix& unpacked) noexcept {
  for_each_buffer(A, [&](BlobArray which, auto& buffer) {
    const UnpackedArray& array = unpacked.arrays[which];
    if (array.is_readonly) return;

    if (buffer.is_borrowed()) {
      buffer.set_borrowed(false);
    } else {
      release_in(array.arena, array.items);
    }
  });

  Pattern& pattern = A.pattern.write();
  for (IndexArray* array : {&pattern.offsets, &pattern.names, &pattern.columns}) array->pad();
}

}  // namespace tessera::io
