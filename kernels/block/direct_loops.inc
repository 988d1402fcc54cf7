/* The direct loops: they take each term from where its factors are stored to its sum, in one step.
 * This text is both C and C++. direct.cpp builds it around functions that are called, and the
 * compiled tier around the operators' own text. Each first defines GB_Work, and on that:
 *
 *   gb_begin(work, terms)
 *   gb_size(work)                   of a sum
 *   gb_set(work, z, x, y)           z = x y
 *   gb_add(work, z, x, y)           z += x y
 *   gb_start(work, x, y), gb_extend(work, x, y)
 *                                   the same for a running sum, which may stay in registers
 *   gb_load(work, z), gb_store(work, z)
 *   gb_is_final(work)               whether the running sum is the monoid's terminal value
 *
 * The names share a file with a user's, hence their prefix. */

/* How far ahead values are fetched. */
enum { gb_terms_ahead = 16, gb_rows_ahead = 4, gb_bytes_ahead = 2048, gb_cache_line = 64 };

static inline const char* gb_at(struct GB_Factors factors, size_t position) {
  return factors.values + position * factors.step;
}

static inline size_t gb_item(const void* list, size_t t, int is_wide) {
  return is_wide ? ((const uint64_t*)list)[t] : ((const uint32_t*)list)[t];
}

static inline void gb_fetch(const char* value, size_t size) {
  __builtin_prefetch(value);
  if (size > gb_cache_line / 4) __builtin_prefetch(value + size - 1);
}

__attribute__((always_inline)) static inline void gb_pull_rows(const struct GB_Terms* terms,
                                                               struct GB_Rows rows, char* sums,
                                                               uint8_t* found) {
  const struct GB_Factors x = terms->x;
  const struct GB_Factors y = terms->y;
  const size_t entries = rows.offsets[rows.end];
  GB_Work work;
  gb_begin(&work, terms);

  for (size_t row = rows.first; row < rows.end; ++row) {
    char* const sum = sums + row * gb_size(&work);
    size_t p = rows.offsets[row];
    const size_t end = !rows.allowed || rows.allowed[row] ? rows.offsets[row + 1] : p;
    while (rows.flags && p < end && !rows.flags[rows.columns[p]]) ++p;

    found[row] = p < end;
    if (p == end) {
      __builtin_memset(sum, 0, gb_size(&work));
      continue;
    }

    const char* factor = gb_at(y, p - rows.first_valued);
    __builtin_prefetch(factor + gb_bytes_ahead);
    gb_start(&work, gb_at(x, rows.columns[p]), factor);
    for (++p; p < end && !gb_is_final(&work); ++p) {
      factor += y.step;
      if (gb_size(&work) > 8 && p + gb_terms_ahead < entries) {
        __builtin_prefetch(factor + gb_bytes_ahead);
        gb_fetch(gb_at(x, rows.columns[p + gb_terms_ahead]), gb_size(&work));
      }
      if (!rows.flags || rows.flags[rows.columns[p]])
        gb_extend(&work, gb_at(x, rows.columns[p]), factor);
    }
    gb_store(&work, sum);
  }
}

__attribute__((flatten)) static void gb_pull(const struct GB_Terms* terms,
                                             const struct GB_Rows* given, char* sums,
                                             uint8_t* found) {
  struct GB_Rows rows = *given;
  if (rows.flags) {
    gb_pull_rows(terms, rows, sums, found);
  } else {
    rows.flags = 0;
    gb_pull_rows(terms, rows, sums, found);
  }
}

__attribute__((flatten)) static void gb_sum_runs(const struct GB_Terms* terms,
                                                 const struct GB_Lists* lists, size_t runs,
                                                 const uint32_t* starts, char* sums) {
  const struct GB_Factors x = terms->x;
  const struct GB_Factors y = terms->y;
  const uint32_t* const in_x = lists ? (const uint32_t*)lists->in_x : 0;
  const uint32_t* const in_y = lists ? (const uint32_t*)lists->in_y : 0;
  GB_Work work;
  gb_begin(&work, terms);

  for (size_t run = 0; run < runs; ++run, sums += gb_size(&work)) {
    size_t t = starts[run];
    const size_t end = starts[run + 1];
    if (t == end) {
      __builtin_memset(sums, 0, gb_size(&work));
      continue;
    }

    gb_start(&work, gb_at(x, lists ? in_x[t] : t), gb_at(y, lists ? in_y[t] : t));
    for (++t; t < end && !gb_is_final(&work); ++t) {
      if (!lists && gb_size(&work) > 8) __builtin_prefetch(gb_at(x, t) + gb_bytes_ahead);
      gb_extend(&work, gb_at(x, lists ? in_x[t] : t), gb_at(y, lists ? in_y[t] : t));
    }
    gb_store(&work, sums);
  }
}

__attribute__((always_inline)) static inline void gb_scatter_lists(const struct GB_Terms* terms,
                                                                   struct GB_Lists lists,
                                                                   int is_wide, char* sums,
                                                                   uint8_t* present) {
  const struct GB_Factors x = terms->x;
  const struct GB_Factors y = terms->y;
  GB_Work work;
  gb_begin(&work, terms);

  for (size_t t = 0; t < lists.size; ++t) {
    if (t + gb_terms_ahead < lists.size) {
      const size_t later = t + gb_terms_ahead;
      gb_fetch(gb_at(y, gb_item(lists.in_y, later, is_wide)), gb_size(&work));
      gb_fetch(sums + gb_item(lists.slots, later, is_wide) * gb_size(&work), gb_size(&work));
    }

    const char* const first = gb_at(x, gb_item(lists.in_x, t, is_wide));
    const char* const second = gb_at(y, gb_item(lists.in_y, t, is_wide));
    const size_t slot = gb_item(lists.slots, t, is_wide);
    if (gb_size(&work) > 8) __builtin_prefetch(first + gb_bytes_ahead);

    if (present[slot]) {
      gb_add(&work, sums + slot * gb_size(&work), first, second);
    } else {
      gb_set(&work, sums + slot * gb_size(&work), first, second);
      present[slot] = 1;
    }
  }
}

__attribute__((flatten)) static void gb_scatter(const struct GB_Terms* terms,
                                                const struct GB_Lists* lists, char* sums,
                                                uint8_t* present) {
  if (lists->is_wide) {
    gb_scatter_lists(terms, *lists, 1, sums, present);
  } else {
    gb_scatter_lists(terms, *lists, 0, sums, present);
  }
}

/* The table has the place of each column's sum, and a flag until that has its first term. */
__attribute__((flatten)) static void gb_add_row(const struct GB_Terms* terms,
                                                const struct GB_ProductRow* given,
                                                char* __restrict sums) {
  const struct GB_Factors x = terms->x;
  const struct GB_Factors y = terms->y;
  const struct GB_ProductRow row = *given;
  const int is_wide = row.has_wide_offsets;
  const uint32_t lowest = row.columns[0];
  const uint32_t is_new = (uint32_t)1 << 31;
  uint32_t* __restrict const table = row.table;
  GB_Work work;
  gb_begin(&work, terms);

  for (size_t k = 0; k < row.size; ++k) table[row.columns[k] - lowest] = (uint32_t)k | is_new;

  for (size_t p = row.first; p < row.end; ++p) {
    const size_t ahead = gb_item(row.offsets, row.partners[p + gb_rows_ahead], is_wide);
    __builtin_prefetch(row.indices + ahead);
    __builtin_prefetch(gb_at(y, ahead));
    __builtin_prefetch(gb_at(y, ahead) + gb_cache_line);

    const char* const factor = gb_at(x, p);
    const size_t end = gb_item(row.offsets, row.partners[p] + 1, is_wide);
    for (size_t q = gb_item(row.offsets, row.partners[p], is_wide); q < end; ++q) {
      uint32_t* const place = table + (row.indices[q] - lowest);
      if (*place & is_new) {
        *place ^= is_new;
        gb_set(&work, sums + *place * gb_size(&work), factor, gb_at(y, q));
      } else {
        gb_add(&work, sums + *place * gb_size(&work), factor, gb_at(y, q));
      }
    }
  }
}

__attribute__((flatten)) static void gb_add_dense_rows(const struct GB_Terms* terms,
                                                       const struct GB_Rows* given, size_t width,
                                                       char* __restrict sums) {
  const struct GB_Factors x = terms->x;
  const struct GB_Factors y = terms->y;
  const struct GB_Rows rows = *given;
  const size_t entries = rows.offsets[rows.end];
  const size_t fetched = width * y.step < 1024 ? width * y.step : 1024;
  GB_Work work;
  gb_begin(&work, terms);

  for (size_t row = rows.first; row < rows.end; ++row, sums += width * gb_size(&work)) {
    const size_t first = rows.offsets[row];
    const size_t end = rows.offsets[row + 1];
    if (first == end) __builtin_memset(sums, 0, width * gb_size(&work));

    for (size_t p = first; p < end; ++p) {
      if (p + gb_rows_ahead < entries) {
        const char* const later = gb_at(y, rows.columns[p + gb_rows_ahead] * width);
        for (size_t at = 0; at < fetched; at += gb_cache_line) __builtin_prefetch(later + at);
      }

      const size_t start = rows.columns[p] * width;
      for (size_t j = 0; p == first && j < width; ++j)
        gb_set(&work, sums + j * gb_size(&work), gb_at(x, p), gb_at(y, start + j));
      for (size_t j = 0; p != first && j < width; ++j)
        gb_add(&work, sums + j * gb_size(&work), gb_at(x, p), gb_at(y, start + j));
    }
  }
}

__attribute__((flatten)) static void gb_fold(const struct GB_Terms* terms, size_t n, char* sum) {
  const struct GB_Factors x = terms->x;
  const struct GB_Factors y = terms->y;
  GB_Work work;
  gb_begin(&work, terms);

  gb_load(&work, sum);
  for (size_t t = 0; t < n && !gb_is_final(&work); ++t) gb_extend(&work, gb_at(x, t), gb_at(y, t));
  gb_store(&work, sum);
}
