#include "storage/assembly.hpp"

namespace tessera {

Index Assembly::allocate() {
  Index entries = 0;
  for (const Tally& tally : tallies_) entries += tally.entries_;
  return allocate(IndexArray(entries, shape_.ncols));
}

Index Assembly::allocate(IndexArray columns) {
  Tally all;
  for (Tally& tally : tallies_) {
    const Tally own = std::exchange(tally, all);
    if (own.entries_ == 0) continue;

    all.lines_ += own.lines_ - (own.first_row_ == all.last_row_);
    all.entries_ += own.entries_;
    all.last_row_ = own.last_row_;
  }

  columns.pad();
  pattern_ = start_pattern(shape_.nrows, shape_.ncols, std::move(columns));
  const bool is_named = pattern_->is_hypersparse();
  if (is_named) pattern_->names = IndexArray(all.lines_, shape_.nrows - 1);

  const Index lines = is_named ? all.lines_ : shape_.nrows;
  pattern_->offsets = IndexArray(lines + 1, all.entries_);
  const IndexWriter offsets(pattern_->offsets);
  for (Index line = is_named ? lines : all.last_row_ + 1; line <= lines; ++line) {
    offsets.set(line, all.entries_);
  }
  return all.entries_;
}

namespace {

template <class Add>
void add_entries(const Matrix& A, Range entries, const Add& add) {
  A.pattern->for_each_row(entries, [&](Index row, Range run) { add(row, A, run); });
}

}  // namespace

Matrix slice(const Matrix& A, Range entries) {
  if (entries.size() == A.entries()) return A;

  const Chunks parts(entries.size());
  return assemble_runs(A.shape(), A.values, parts, [&](size_t part, const auto& add) {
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
  return assemble_runs(model->shape(), values, parts, [&](size_t part, const auto& add) {
    for (Index k = parts[part].begin; k < parts[part].end; ++k) {
      add_entries(slices[k], {0, slices[k].entries()}, add);
    }
  });
}

}  // namespace tessera
