#include "storage/layouts.hpp"

#include <bit>

#include "runtime/flags.hpp"
#include "storage/assembly.hpp"

namespace tessera {
namespace {

// A bitmap stays one down to half that density, so that it does not change at every step.
bool suits_bitmap(const Outline& matrix) {
  const double threshold = usual_bitmap_switches[bitmap_switch_for(matrix.shape)];
  const auto entries = static_cast<double>(matrix.entries);
  const auto places = static_cast<double>(matrix.shape.places());

  // Most are far too sparse, and need no division.
  if (entries < places * threshold / 4) return false;

  const double density = entries / places;
  return density > (matrix.layout >= Layout::bitmap ? threshold / 2 : threshold);
}

// Calls visit(row, places) for each row's share of a range of a dense pattern's places.
template <class Visitor>
void for_each_dense_row(const Pattern& dense, Range range, const Visitor& visit) {
  const Index width = dense.ncols;
  for (Index row = range.begin / width; range.begin < range.end; ++row) {
    const Index end = std::min((row + 1) * width, range.end);
    visit(row, Range{std::exchange(range.begin, end), end});
  }
}

PatternPtr compress_full(const Pattern& full) {
  IndexArray columns(full.positions(), full.ncols);
  parallel_for(columns.size(), [&](Range range) {
    const IndexWriter to(columns);
    for_each_dense_row(full, range, [&](Index row, Range places) {
      const Index start = row * full.ncols;
      for (Index p = places.begin; p < places.end; ++p) to.set(p, p - start);
    });
  });

  IndexArray offsets(full.nrows + 1, columns.size());
  for (Index row = 0; row <= full.nrows; ++row) offsets.set(row, row * full.ncols);
  return pattern_from_offsets(full.nrows, full.ncols, std::move(offsets), std::move(columns));
}

Matrix compress_bitmap(const Matrix& A) {
  const Pattern& bitmap = *A.pattern;
  const uint8_t* const flags = bitmap.flags.data();
  const double density = static_cast<double>(A.entries()) / static_cast<double>(bitmap.positions());
  const Chunks parts(bitmap.positions(), 0.1 + 2 * density);

  Assembly assembly(bitmap.nrows, bitmap.ncols, parts.count());
  parts.run([&](size_t part, Range range) {
    Assembly::Tally tally;
    for_each_dense_row(bitmap, range, [&](Index row, Range places) {
      if (const Index n = count_set(flags + places.begin, places.size())) tally.add(row, n);
    });
    assembly.record(part, tally);
  });

  const Index entries = assembly.allocate();
  const auto values = A.is_iso() ? nullptr : share<Values>(A.type(), entries);
  parts.run([&](size_t part, Range range) {
    with_item_size(values ? A.type()->size : 0, [&](auto size) {
      auto writer = assembly.writer(part);
      const void* const from = A.values->at(0);
      void* const to = values ? values->at(0) : nullptr;

      for_each_dense_row(bitmap, range, [&](Index row, Range places) {
        const Index start = row * bitmap.ncols;
        for_each_flagged(flags, places.begin, places.end, [&](Index place) {
          const Index entry = writer.add(row, place - start);
          if (size > 0) move_item(item_at(to, entry, size), item_at(from, place, size), size);
        });
      });
    });
  });
  return {assembly.finish(), values ? values : A.values};
}

Matrix as_bitmap(const Matrix& A) {
  const Pattern& pattern = *A.pattern;
  const Index places = A.shape().places();
  const bool is_complete = A.entries() == places;
  const size_t size = A.type()->size;

  Buffer<uint8_t> flags(places);
  const auto values = A.is_iso() || is_complete ? nullptr : share<Values>(A.type(), places);
  const auto clear = [&](Range range) {
    std::memset(&flags[range.begin], is_complete ? 1 : 0, range.size());
    if (values) std::memset(values->at(range.begin), 0, range.size() * size);
  };
  parallel_for(places, clear, 0.5);

  parallel_for(is_complete ? 0 : A.entries(), [&](Range range) {
    for (Index first = range.begin; first < range.end; first += block_size) {
      const size_t n = std::min<Index>(block_size, range.end - first);
      Index found[block_size];
      pattern.find_places({first, first + n}, found);

      uint8_t* const all = flags.data();
      for (size_t k = 0; k < n; ++k) all[found[k]] = 1;
      if (values) scatter(values->at(0), A.values->at(first), size, found, n);
    }
  });

  return {bitmap_pattern(A.shape(), std::move(flags), A.entries()), values ? values : A.values};
}

}  // namespace

size_t bitmap_switch_for(Shape shape) {
  const size_t step = std::bit_width(std::max<Index>(std::min(shape.nrows, shape.ncols), 1) - 1);
  return std::min(step, usual_bitmap_switches.size() - 1);
}

Layout best_layout(const Outline& matrix, Layouts allowed) {
  if (allowed.bits == Layouts::unconverted().bits) return matrix.layout;

  const Index places = matrix.shape.places();
  const bool may_compress = allowed.has(Layout::sparse) || allowed.has(Layout::hypersparse);

  if (places > 0) {
    if (matrix.entries == places && allowed.has(Layout::full)) return Layout::full;
    if (!may_compress || (allowed.has(Layout::bitmap) && suits_bitmap(matrix)))
      return Layout::bitmap;
  }

  if (matrix.shape.nrows <= 1) return Layout::sparse;
  if (allowed.has(Layout::sparse) != allowed.has(Layout::hypersparse)) {
    return allowed.has(Layout::sparse) ? Layout::sparse : Layout::hypersparse;
  }
  return suits_hypersparse(matrix.shape.nrows, matrix.entries) ? Layout::hypersparse
                                                               : Layout::sparse;
}

Matrix conform(const Matrix& A, Layouts allowed) {
  return in_layout(A, best_layout(*A.pattern, allowed));
}

Matrix in_layout(const Matrix& A, Layout layout) {
  if (layout == A.pattern->layout) return A;
  if (layout == Layout::full) return {full_pattern(A.shape()), A.values};
  if (layout == Layout::bitmap) return as_bitmap(A);

  // A mask gives its pattern to one result after another, and those take no more than it.
  const bool may_be_mask = A.is_iso() && A.pattern->layout == Layout::bitmap;
  const bool is_reused = may_be_mask && A.pattern->was_compressed.exchange(true);
  Matrix result = compressed(A, is_reused ? Keep::yes : Keep::no);
  if (result.pattern->layout != layout) result.pattern = relisted(*result.pattern);
  return result;
}

Matrix compressed(const Matrix& A, Keep keep) {
  if (!A.pattern->is_dense()) return A;

  const bool moves_values = !A.pattern->is_full() && !A.is_iso();
  const Derived<Pattern> pattern_form = A.pattern->form(FormKind::compressed);
  const Derived<Values> values_form = A.form(FormKind::compressed);

  const PatternPtr known = pattern_form.get();
  if (const ValuesPtr values = known && moves_values ? values_form.get() : A.values;
      known && values)
    return {known, values};

  Matrix result =
      A.pattern->is_full() ? Matrix{compress_full(*A.pattern), A.values} : compress_bitmap(A);
  if (known) result.pattern = known;

  pattern_form.keep(result.pattern, keep);
  if (moves_values) values_form.keep(result.values, keep);
  return result;
}

PatternPtr compressed(const PatternPtr& pattern, Keep keep) {
  return pattern->is_dense() ? compressed(structure_of(pattern), keep).pattern : pattern;
}

Index count_flags(const Buffer<uint8_t>& flags) {
  std::atomic<Index> total = 0;
  const auto count_range = [&](Range range) {
    total += count_set(flags.data() + range.begin, range.size());
  };
  parallel_for(flags.size(), count_range, 0.05);
  return total;
}

}  // namespace tessera
