#include "storage/slabs.hpp"

#include "runtime/counters.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

struct SlabPatterns {
  size_t bytes() const {
    size_t total = 0;
    for (const PatternPtr& slab : patterns) total += slab->names.bytes() + slab->offsets.bytes();
    return total;
  }

  List<Range> rows;
  List<PatternPtr> patterns;
};

struct SlabValues {
  size_t bytes() const { return values.size() * sizeof(Values); }

  List<ValuesPtr> values;
};

Range entries_of(const Pattern& pattern, Range rows) {
  const Range lines = pattern.lines_within(rows);
  return {pattern.offsets[lines.begin], pattern.offsets[lines.end]};
}

IndexArray rebased(const IndexArray& items, Range range, Range bounds) {
  IndexArray result(range.size(), bounds.size());
  parallel_for(range.size(), [&](Range own) {
    items.visit([=, to = IndexWriter(result)](const auto* all) {
      for (Index k = own.begin; k < own.end; ++k) to.set(k, all[range.begin + k] - bounds.begin);
    });
  });
  return result;
}

PatternPtr pattern_of(const Pattern& whole, Range rows) {
  const Range lines = whole.lines_within(rows);
  const Range entries = entries_of(whole, rows);
  IndexArray offsets = rebased(whole.offsets, {lines.begin, lines.end + 1}, entries);
  IndexArray columns = IndexArray::view(whole.columns, entries);

  if (!whole.is_hypersparse())
    return pattern_from_offsets(rows.size(), whole.ncols, std::move(offsets), std::move(columns));
  return pattern_from_runs(rows.size(), whole.ncols, rebased(whole.names, lines, rows), offsets,
                           std::move(columns));
}

ValuesPtr values_of(const Matrix& A, Range rows) {
  if (A.is_iso()) return A.values;

  const Range entries = entries_of(*A.pattern, rows);
  const size_t size = A.type()->size;
  return share<Values>(A.type(), A.values->data.part(entries.begin * size, entries.size() * size));
}

std::shared_ptr<const SlabPatterns> cut(const Pattern& whole, Index most_entries) {
  const auto slabs = share<SlabPatterns>();
  const Index lines = whole.lines();

  for (Index line = 0, row = 0; row < whole.nrows;) {
    const Index beyond = whole.offsets[line] + most_entries + 1;
    line = std::max(line + 1, whole.offsets.lower_bound({0, lines + 1}, beyond) - 1);

    const Range rows{row, line < lines ? whole.row_of_line(line) : whole.nrows};
    slabs->rows.push_back(rows);
    slabs->patterns.push_back(pattern_of(whole, rows));
    row = rows.end;
  }

  count(Counter::slab_cuts);
  return slabs;
}

}  // namespace

List<Slab> slabs_of(const Matrix& A, Index most_entries) {
  const auto variant = static_cast<uint32_t>(most_entries);
  const Derived<SlabPatterns> pattern_form{{A.pattern->forms, FormKind::slabs, nullptr, variant}};
  std::shared_ptr<const SlabPatterns> slabs = pattern_form.get();
  if (!slabs) pattern_form.keep(slabs = cut(*A.pattern, most_entries));

  const Derived<SlabValues> values_form = A.form<SlabValues>(FormKind::slabs, variant);
  std::shared_ptr<const SlabValues> parts = A.is_iso() ? nullptr : values_form.get();
  if (!parts) {
    const auto made = share<SlabValues>();
    for (const Range rows : slabs->rows) made->values.push_back(values_of(A, rows));
    parts = made;
    if (!A.is_iso()) values_form.keep(parts);
  }

  List<Slab> result;
  for (size_t k = 0; k < slabs->rows.size(); ++k)
    result.push_back({slabs->rows[k], {slabs->patterns[k], parts->values[k]}});
  return result;
}

Matrix slab_of(const Matrix& A, Range rows) {
  return {pattern_of(*A.pattern, rows), values_of(A, rows)};
}

}  // namespace tessera
