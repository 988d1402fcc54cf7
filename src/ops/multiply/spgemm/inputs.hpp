#pragma once

#include "kernels/spgemm/rows.hpp"
#include "plan/spgemm/tiling.hpp"
#include "storage/bit_rows.hpp"

namespace tessera {

// Gustavson's method reads offsets of either width. Masked SpGEMM keeps positions in vectors beside
// columns, so there both have one width.
enum class Offsets { as_stored, like_columns };

bool needs_wide_columns(const SpgemmPatterns& patterns);
bool needs_wide_indices(const SpgemmPatterns& patterns);

// Copies of those arrays of a pattern that the kernels cannot read.
struct WideArrays {
  size_t bytes() const { return offsets.bytes() + columns.bytes(); }

  IndexArray offsets;
  IndexArray columns;
};

// A pattern's arrays, both padded.
template <class Ix>
struct PaddedRows {
  const IndexArray* offsets;
  const Ix* indices;

  Range entries(Index line) const { return {(*offsets)[line], (*offsets)[line + 1]}; }

  // For offsets that are like the columns.
  Rows<Ix> rows() const { return {offsets->as<Ix>(), indices}; }
};

// A traversal's three patterns as its kernels want them: with indices of one width, and with rows
// that can be found without a search. Sparse patterns of that width are used as they are.
template <class Ix>
class SpgemmInputs {
 public:
  SpgemmInputs(const SpgemmPatterns& given, Offsets offsets);

  // These two are for Gustavson's method, and take a line of the driver.
  ProductRow<Ix> product_row(Index line) const {
    const auto [first, end] = driver.entries(line);
    const bool is_wide = visited.offsets->item_size() == sizeof(uint64_t);
    return {first, end, partners, visited.offsets->buffer().data(), is_wide, visited.indices};
  }

  Range held_entries(Index line) const {
    return held.entries(held_lines != nullptr ? held_lines[line] : line);
  }

  // These two are for masked SpGEMM.
  Rows<Ix> held_rows() const { return rows_in(held_bits.get(), held); }
  Rows<Ix> visited_rows() const { return rows_in(visited_bits.get(), visited); }

  SpgemmPatterns patterns;
  PaddedRows<Ix> driver;
  PaddedRows<Ix> held;
  PaddedRows<Ix> visited;
  const Ix* partners;              // the visited line of each entry of the driver
  const Ix* held_lines = nullptr;  // of each line of the driver; null if they are the same

  // Whoever has planned for these forms adds them. They are for 32-bit indices alone.
  std::shared_ptr<const BitRows> held_bits;
  std::shared_ptr<const BitRows> visited_bits;
  std::shared_ptr<const Strips> strips;

 private:
  static Rows<Ix> rows_in(const BitRows* form, const PaddedRows<Ix>& stored) {
    if (form == nullptr) return stored.rows();
    return {form->offsets.as<Ix>(), form->words.as<Ix>(), form->bits.data()};
  }

  using Widened = std::pair<const Pattern*, std::shared_ptr<const WideArrays>>;

  PaddedRows<Ix> rows_of(const Pattern& pattern, Offsets offsets, Keep keep);

  List<Widened> widened_;
  List<PatternPtr> native_;
  IndexArray held_lines_;
  IndexArray visited_lines_;
};

}  // namespace tessera
