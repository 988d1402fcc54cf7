#pragma once

// Choosing an accumulator for each row of a product that follows no mask. It is decided for every
// row, so the rules are short, and here to be inlined. The benchmark's spgemm group set them.

#include "runtime/settings.hpp"
#include "storage/pattern.hpp"

namespace tessera {

struct RowFacts {
  Index partners;  // the rows of B that it takes
  Index terms;
  Index span;
  double compression;  // the terms for each entry, in the rows before
};

struct RowPlan {
  int threads = 1;
  size_t tiles = 1;

  // The most that a thread's dense table may take. It is less if the product is small, or if the
  // threads are many, and rows that span more get a hash table.
  Index table_bytes = 0;

  std::optional<RowAccumulator> forced;

  bool takes_blocks = false;  // of short rows
  bool uses_strips = false;   // for the rows that get a dense table

  bool has_room_for(Index span, Index bits_each) const {
    constexpr Index widest_forced = Index{1} << 26;
    return forced ? forced == RowAccumulator::dense && span <= widest_forced
                  : span <= 8 * table_bytes / bits_each;
  }

  // A byte is cheaper to set than a bit, and dearer to look for. With strips it is for 8 columns.
  bool prefers_bytes(const RowFacts& row) const {
    if (uses_strips) return row.span / 64 <= row.terms;
    return row.span / 24 <= row.terms && has_room_for(row.span, 8);
  }

  RowAccumulator for_columns(const RowFacts& row) const {
    if (forced && (forced != RowAccumulator::dense || has_room_for(row.span, 1))) return *forced;
    if (row.partners == 1) return RowAccumulator::merge;
    if (row.span / 2048 <= row.terms && has_room_for(row.span, 1)) return RowAccumulator::dense;

    // Each merge passes all the columns so far, while a hash table's have to be sorted.
    if (static_cast<double>(row.partners) < row.compression + 3) return RowAccumulator::merge;

    // Single slots need a table that is mostly free, and so a small one, or many repeats.
    const bool is_roomy = row.terms <= longest_hashed || row.compression >= 4;
    return is_roomy ? RowAccumulator::hash : RowAccumulator::probe;
  }

  // For a row whose columns are known. A merge then stands for searching them.
  RowAccumulator for_values(Index columns, Index span, Index item_size) const {
    constexpr Index longest_searched = 32;
    if (has_room_for(span, 8 * item_size) || (!forced && span <= 4 * columns))
      return RowAccumulator::dense;

    const bool searches = forced ? forced == RowAccumulator::merge : columns <= longest_searched;
    return searches ? RowAccumulator::merge : RowAccumulator::hash;
  }

  static constexpr Index longest_hashed = 1024;
};

// For so many rows of A, which have so many entries and terms together.
int threads_for_rows(double rows, double partners, double terms);

// What the terms pay for, of a dense table for each thread.
double affordable_table_bytes(double rows, double terms, int threads);

// For A B, both compressed. A has entries.
RowPlan plan_rows(const Pattern& A, const Pattern& B);

// A B has at least this many entries. It is 0 where a better bound could not be large.
Index fewest_entries(const Pattern& A, const Pattern& B);

void explain_plan(const RowPlan& plan);

}  // namespace tessera
