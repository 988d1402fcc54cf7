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

Matrix slice(const Matrix& A, Range entries) {
  const Pattern& pattern = *A.pattern;
  if (entries.size() == pattern.entries()) return A;

  Assembly assembly(pattern.nrows, pattern.ncols, 1);
  Assembly::Tally tally;
  pattern.for_each_row(entries, [&](Index row, Range range) { tally.add(row, range.size()); });
  assembly.record(0, tally);
  assembly.allocate();

  auto writer = assembly.writer(0);
  pattern.for_each_row(entries, [&](Index row, Range range) {
    for (Index p = range.begin; p < range.end; ++p) writer.add(row, pattern.columns[p]);
  });
  if (A.is_iso()) return {assembly.finish(), A.values};

  const auto values = share<Values>(A.type(), entries.size());
  cast(values->data.data(), A.type(), A.values->at(entries.begin), A.type(), entries.size());
  return {assembly.finish(), values};
}

}  // namespace tessera
