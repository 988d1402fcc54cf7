#include "storage/assembly.hpp"

namespace tessera {

Index Assembly::allocate() {
  Index runs = 0;
  Index entries = 0;
  for (Tally& tally : tallies_) {
    runs += std::exchange(tally.runs_, runs);
    entries += std::exchange(tally.entries_, entries);
  }

  names_ = IndexArray(runs, nrows_);
  offsets_ = IndexArray(runs + 1, entries);
  offsets_.set(runs, entries);
  columns_ = IndexArray(entries, ncols_);
  return entries;
}

PatternPtr Assembly::finish() {
  return pattern_from_runs(nrows_, ncols_, names_, offsets_, std::move(columns_));
}

namespace {

template <class Add>
void add_entries(const Matrix& A, Range entries, const Add& add) {
  A.pattern->for_each_row(entries, [&](Index row, Range range) {
    for (Index p = range.begin; p < range.end; ++p)
      add(row, A.pattern->columns[p], A.values->at(p));
  });
}

}  // namespace

Matrix slice(const Matrix& A, Range entries) {
  if (entries.size() == A.entries()) return A;

  const Chunks parts(entries.size());
  return assemble(A.shape(), A.values, parts, [&](size_t part, const auto& add) {
    add_entries(A, {entries.begin + parts[part].begin, entries.begin + parts[part].end}, add);
  });
}

Matrix join_slices(const List<Matrix>& slices) {
  if (slices.size() == 1) return slices[0];

  Index entries = 0;
  const Matrix* model = &slices[0];
  for (const Matrix& piece : slices) {
    if (piece.entries() > 0 && entries == 0) model = &piece;
    entries += piece.entries();
  }

  const Value first = model->is_iso() ? model->iso_value(model->type()) : Value(model->type());
  const bool is_iso = std::ranges::all_of(slices, [&](const Matrix& piece) {
    return piece.entries() == 0 ||
           (model->is_iso() && piece.is_iso() && first.has_bits(piece.values->at(0)));
  });

  const Chunks parts(slices.size(), 2.0 * entries / slices.size());
  const ValuesPtr values = is_iso ? model->values : share<Values>(model->type(), 0);
  return assemble(model->shape(), values, parts, [&](size_t part, const auto& add) {
    for (Index k = parts[part].begin; k < parts[part].end; ++k) {
      add_entries(slices[k], {0, slices[k].entries()}, add);
    }
  });
}

}  // namespace tessera
