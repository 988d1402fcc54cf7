#include "storage/numbering.hpp"

#include <bit>
#include <numeric>

#include "plan/thresholds/storage.hpp"
#include "runtime/counters.hpp"
#include "runtime/hash.hpp"
#include "storage/assembly.hpp"
#include "storage/tuples.hpp"

namespace tessera {
namespace {

// Some indices in a numbering. One that it lacks has the numbering's size for its number. Lines
// that are their own numbers have no items.
struct Numbers {
  NumberingPtr numbering;
  IndexArray items;
  Index lacking = 0;
};

// to[k] = items[positions[k]]
void gather_into(IndexArray& to, const IndexArray& items, const IndexArray& positions,
                 Range range) {
  positions.visit([&](const auto* at) {
    items.visit([=, writer = IndexWriter(to)](const auto* all) {
      for (Index k = range.begin; k < range.end; ++k) writer.set(k, all[at[k]]);
    });
  });
}

Numbers look_up(const IndexArray& indices, const NumberingPtr& numbering) {
  const Index none = numbering->size();
  IndexArray items(indices.size(), none);
  std::atomic<Index> lacking = 0;

  const auto find_range = [&](Range range) {
    Index missed = 0;
    for (Index first = range.begin; first < range.end; first += block_size) {
      const size_t n = std::min<Index>(block_size, range.end - first);
      Index names[block_size];
      Index numbers[block_size];
      indices.visit([&](const auto* all) { std::copy_n(all + first, n, names); });
      numbering->directory.find(numbering->names, names, n, numbers);

      for (size_t k = 0; k < n; ++k) {
        missed += numbers[k] == absent;
        numbers[k] = std::min(numbers[k], none);
      }
      IndexWriter(items).copy(first, numbers, n);
    }
    lacking += missed;
  };
  parallel_for(indices.size(), find_range, threshold::numbering::nanoseconds_per_look_up);
  return {numbering, std::move(items), lacking};
}

// Calls visit(positions, names, n) for the indices in a range that `known` lacks, a block at a
// time. Without a numbering it lacks all.
template <class Visitor>
void for_each_lacking(const IndexArray& indices, const Numbers& known, Range range,
                      const Visitor& visit) {
  for (Index first = range.begin; first < range.end; first += block_size) {
    const Index end = std::min(first + block_size, range.end);
    Index positions[block_size];
    Index names[block_size];

    size_t n = end - first;
    std::iota(positions, positions + n, first);
    if (known.numbering) {
      n = known.items.visit([&, none = known.numbering->size()](const auto* items) {
        size_t found = 0;
        for (Index k = first; k < end; ++k) {
          positions[found] = k;
          found += items[k] == none;
        }
        return found;
      });
    }

    for (size_t k = 0; k < n; ++k) names[k] = indices[positions[k]];
    visit(positions, names, n);
  }
}

// In order. Most repeats are left out by a table of the latest names, which is quicker than sorting
// them.
PatternPtr lacking_names(const IndexArray& indices, const Numbers& known, Index dimension) {
  const Chunks chunks(indices.size(), threshold::numbering::nanoseconds_per_look_up);
  const int bits = std::min(static_cast<int>(std::bit_width(indices.size())),
                            threshold::numbering::most_filter_bits);

  List<List<Index>> latest(chunks.threads(), List<Index>(size_t{1} << bits, absent));
  List<List<Index>> found(chunks.count());
  chunks.run_on_threads([&](size_t chunk, Range range, int thread) {
    List<Index> own;
    for_each_lacking(indices, known, range,
                     [&](const Index* /*positions*/, Index* names, size_t n) {
                       Index* const table = latest[thread].data();
                       size_t kept = 0;
                       for (size_t k = 0; k < n; ++k) {
                         const Index name = names[kept] = names[k];
                         kept += std::exchange(table[first_slot(name, bits)], name) != name;
                       }
                       own.insert(own.end(), names, names + kept);
                     });
    found[chunk] = std::move(own);
  });

  size_t total = 0;
  for (const List<Index>& own : found) total += own.size();
  List<Index> all;
  all.reserve(total);
  for (List<Index>& own : found) {
    all.insert(all.end(), own.begin(), own.end());
    own = List<Index>();
  }

  constexpr bool present = true;
  return build(1, dimension, {nullptr, all.data(), &present, type_of<bool>(), total, true},
               std::nullopt)
      .pattern;
}

// The old names in a numbering that has some more.
Numbers merged(const IndexArray& old, const IndexArray& more, Index dimension) {
  IndexArray names(old.size() + more.size(), dimension);
  IndexArray items(old.size(), names.size());

  parallel_for(old.size(), [&](Range own) {
    const IndexWriter to_names(names);
    const IndexWriter to_items(items);
    const auto start_at = [&](Index p) {
      if (p == old.size()) return more.size();
      return p == 0 ? 0 : more.lower_bound({0, more.size()}, old[p]);
    };

    Index p = own.begin;
    Index q = start_at(own.begin);
    const Index end = start_at(own.end);
    while (p < own.end || q < end) {
      const Index one = p < own.end ? old[p] : absent;
      const Index other = q < end ? more[q] : absent;
      to_names.set(p + q, std::min(one, other));
      if (p < own.end) to_items.set(p, p + q);
      p += one < other;
      q += other < one;
    }
  });
  return {share<Numbering>(std::move(names)), std::move(items)};
}

// `moved` gets the numbers that the given numbering's names now have, if it had to grow.
Numbers numbers_of(const IndexArray& indices, const NewIndices& how, Index dimension,
                   Numbers* moved = nullptr) {
  Numbers known = how.numbering ? look_up(indices, how.numbering) : Numbers{};
  if (how.numbering && (known.lacking == 0 || !how.grows)) return known;

  const PatternPtr more = lacking_names(indices, known, dimension);
  if (!how.numbering) {
    count(Counter::renumberings);
    return look_up(indices, share<Numbering>(more->columns.copy(dimension)));
  }

  Numbers old = merged(how.numbering->names, more->columns, dimension);
  const Numbering& all = *old.numbering;
  IndexArray items(indices.size(), all.size());

  // The padding of the old numbers serves the indices that had none, until they get their own.
  const auto renumber = [&](Range range) {
    gather_into(items, old.items, known.items, range);
    for_each_lacking(indices, known, range, [&](const Index* positions, Index* names, size_t n) {
      Index numbers[block_size];
      all.directory.find(all.names, names, n, numbers);
      for (size_t k = 0; k < n; ++k) items.set(positions[k], numbers[k]);
    });
  };
  parallel_for(indices.size(), renumber);

  Numbers result{old.numbering, std::move(items)};
  if (moved != nullptr) *moved = std::move(old);
  return result;
}

// The names of a hypersparse pattern are in order already.
NumberingPtr numbering_of_rows(const Pattern& pattern) {
  count(Counter::renumberings);
  return share<Numbering>(pattern.names.copy(pattern.nrows));
}

Matrix with_named_rows(const Matrix& A) {
  return A.pattern->is_hypersparse() ? A : Matrix{relisted(*A.pattern), A.values};
}

Matrix without_lacking(const Matrix& A, Shape shape, const Numbers& rows, const Numbers& columns) {
  const Pattern& pattern = *A.pattern;
  const Chunks parts(A.entries());

  return assemble(shape, A.values, parts, [&](size_t part, const auto& add) {
    pattern.for_each_run(parts[part], [&](Index line, Range entries) {
      Index row = rows.numbering ? line : pattern.row_of_line(line);
      if (rows.items.size() > 0) row = rows.items[line];
      if (row == shape.nrows) return;

      for (Index p = entries.begin; p < entries.end; ++p) {
        if (columns.items[p] != shape.ncols) add(row, columns.items[p], A.values->at(p));
      }
    });
  });
}

// The columns have their items even if they are not numbered.
RenumberedMatrix assembled(const Matrix& A, const Numbers& rows, Numbers columns) {
  const Pattern& pattern = *A.pattern;
  const Shape shape{rows.numbering ? rows.numbering->size() : pattern.nrows,
                    columns.numbering ? columns.numbering->size() : pattern.ncols};

  Matrix result{nullptr, A.values};
  if (rows.lacking + columns.lacking > 0) {
    result = without_lacking(A, shape, rows, columns);
  } else if (pattern.lines() == shape.nrows) {
    result.pattern = pattern_from_offsets(
        shape.nrows, shape.ncols, pattern.offsets.copy(A.entries()), std::move(columns.items));
  } else {
    result.pattern =
        pattern_from_runs(shape.nrows, shape.ncols, rows.numbering ? rows.items : pattern.names,
                          pattern.offsets, std::move(columns.items));
  }
  return {share<Renumbered>(rows.numbering, columns.numbering, result.pattern), result.values};
}

IndexArray names_of(const IndexArray& numbers, const Numbering* numbering, Index dimension) {
  if (numbering == nullptr) return numbers.copy(dimension);

  IndexArray names(numbers.size(), dimension);
  parallel_for(numbers.size(),
               [&](Range range) { gather_into(names, numbering->names, numbers, range); });
  return names;
}

}  // namespace

size_t Renumbered::bytes() const {
  return pattern->bytes() + (rows ? rows->bytes() : 0) +
         (columns && columns != rows ? columns->bytes() : 0);
}

RenumberedMatrix renumbered(const Matrix& given, const NewIndices& rows,
                            const NewIndices& columns) {
  const Matrix A = rows.is_numbered ? with_named_rows(given) : given;
  const Pattern& pattern = *A.pattern;

  Numbers row_numbers;
  if (rows.is_numbered) {
    row_numbers = rows.numbering ? numbers_of(pattern.names, rows, pattern.nrows)
                                 : Numbers{numbering_of_rows(pattern), {}};
  }
  return assembled(A, row_numbers,
                   columns.is_numbered ? numbers_of(pattern.columns, columns, pattern.ncols)
                                       : Numbers{nullptr, pattern.columns.copy(pattern.ncols)});
}

RenumberedMatrix renumbered_alike(const Matrix& given) {
  const Matrix A = with_named_rows(given);
  const Pattern& pattern = *A.pattern;

  Numbers rows{numbering_of_rows(pattern), {}};
  Numbers columns = numbers_of(pattern.columns, {true, true, rows.numbering}, pattern.ncols, &rows);
  RenumberedMatrix result = assembled(A, rows, std::move(columns));

  result.form->pattern->symmetry = given.pattern->symmetry.load();
  return result;
}

RenumberedPtr known_renumbering(const Pattern& pattern) {
  return pattern.form<Renumbered>(FormKind::renumbered).get();
}

PatternPtr with_names(const Pattern& pattern, const Numbering* rows, const Numbering* columns,
                      Shape shape) {
  IndexArray named = names_of(pattern.columns, columns, shape.ncols);

  if (pattern.is_hypersparse()) {
    return pattern_from_runs(shape.nrows, shape.ncols, names_of(pattern.names, rows, shape.nrows),
                             pattern.offsets, std::move(named));
  }
  if (rows != nullptr)
    return pattern_from_runs(shape.nrows, shape.ncols, rows->names, pattern.offsets,
                             std::move(named));
  return pattern_from_offsets(shape.nrows, shape.ncols, pattern.offsets.copy(pattern.entries()),
                              std::move(named));
}

}  // namespace tessera
