// The kernels that know nothing of types or operators.

// A pattern to look places up in. It is compressed if it has offsets.
#define PATTERN                                                                                  \
  global const uint *its_offsets, global const uint *its_columns, global const uchar *its_flags, \
      uint its_width
#define FIND(row, column) find_place(its_offsets, its_columns, its_flags, its_width, row, column)

uint find_place(PATTERN, uint row, uint column) {
  if (its_offsets) {
    const uint end = its_offsets[row + 1];
    const uint position = gb_lower_bound(its_columns, its_offsets[row], end, column);
    return position < end && its_columns[position] == column ? position : NONE;
  }

  // Only a matrix with one value at every place is large enough to wrap.
  const uint place = (row * its_width + column) & INT_MAX;
  return !its_flags || its_flags[place] ? place : NONE;
}

KERNEL find(uint n, global uint* positions, global uchar* found, DOMAIN, PATTERN) {
  const uint k = get_global_id(0);
  if (k >= n) return;

  const uint position = FIND(ROW_AT(k), COLUMN_AT(k));
  if (positions) positions[k] = position;
  if (found) found[k] = position != NONE;
}

// A value is true if it has a bit set, other than the sign of a floating-point part. `part` is the
// size of those, or 0.
bool is_true(global const uchar* value, uint size, uint part) {
  uchar bits = 0;
  for (uint k = 0; k < size; ++k) {
    const bool has_sign = part > 0 && (k & (part - 1)) == part - 1;
    bits |= has_sign ? value[k] & 0x7F : value[k];
  }
  return bits != 0;
}

// Which places that are `present` a mask allows. Without values it is structural.
KERNEL allow(uint n, global uchar* allowed, global const uchar* present, DOMAIN, uint first_column,
             PATTERN, global const uchar* values, uint stride, uint size, uint part,
             uint complement) {
  const uint k = get_global_id(0);
  if (k >= n) return;

  const uint position = FIND(ROW_AT(k), first_column + COLUMN_AT(k));
  const bool is_set =
      position != NONE && (!values || is_true(values + (size_t)position * stride, size, part));
  allowed[k] = is_set != complement && (!present || present[k]);
}

// to[targets[k]] = from[sources[k]], for items of any size. A missing list counts up, and an item
// is skipped if its source is NONE or it is not `wanted`.
KERNEL move(uint n, global uchar* to, global const uint* targets, global const uchar* from,
            global const uint* sources, uint stride, uint size, global const uchar* wanted) {
  const uint k = get_global_id(0);
  if (k >= n || (wanted && !wanted[k])) return;

  const uint source = sources ? sources[k] : k;
  if (source == NONE) return;

  to += (size_t)(targets ? targets[k] : k) * size;
  from += (size_t)source * stride;
  if (size == 4) {
    *(global uint*)to = *(global const uint*)from;
  } else if (size == 8) {
    *(global ulong*)to = *(global const ulong*)from;
  } else {
    for (uint t = 0; t < size; ++t) to[t] = from[t];
  }
}

// flags[targets[k]] = flag, where it is `wanted`.
KERNEL set_flags(uint n, global uchar* flags, global const uint* targets,
                 global const uchar* wanted, uint flag) {
  const uint k = get_global_id(0);
  if (k < n && (!wanted || wanted[k])) flags[targets ? targets[k] : k] = flag;
}

// to[start + k] = shift + from[first + k], or without `from`, min(k * step, limit) in its place.
KERNEL shift(uint n, global uint* to, uint start, global const uint* from, uint first, uint shift,
             uint step, uint limit) {
  const uint k = get_global_id(0);
  if (k < n) to[start + k] = shift + (from ? from[first + k] : min((ulong)k * step, (ulong)limit));
}

KERNEL places_of(uint n, global uint* places, DOMAIN) {
  const uint k = get_global_id(0);
  if (k < n) places[k] = ROW_AT(k) * width + COLUMN_AT(k);
}

// Of the given places, or of all.
KERNEL columns_of(uint n, global uint* columns, global const uint* places, uint width) {
  const uint k = get_global_id(0);
  if (k < n) columns[k] = (places ? places[k] : k) % width;
}

// Where each place of a dense transpose comes from.
KERNEL mirror_places(uint n, global uint* sources, uint nrows, uint ncols) {
  const uint k = get_global_id(0);
  if (k < n) sources[k] = k % nrows * ncols + k / nrows;
}

// The run that each item lies in. A group first narrows the search down to the runs of its own
// items, so a long run costs no more than a short one.
KERNEL runs_of(uint n, global uint* runs, global const uint* offsets, uint run_count) {
  local uint bounds[2];
  const uint k = get_global_id(0);
  const uint own = get_local_id(0);
  if (own < 2) bounds[own] = gb_lower_bound(offsets, 0, run_count, k - own + own * GROUP + 1);

  barrier(CLK_LOCAL_MEM_FENCE);
  if (k < n) runs[k] = gb_lower_bound(offsets, bounds[0], bounds[1], k + 1) - 1;
}

// Where the items that equal 0, 1, ... start, among ascending ones.
KERNEL offsets_of(uint n, global uint* offsets, global const uint* items, uint count) {
  const uint k = get_global_id(0);
  if (k < n) offsets[k] = gb_lower_bound(items, 0, count, k);
}

// The positions of the set flags, from their running count.
KERNEL list_flagged(uint n, global uint* list, global const uchar* flags,
                    global const uint* ranks) {
  const uint k = get_global_id(0);
  if (k < n && flags[k]) list[ranks[k]] = k;
}

// Puts a pattern's entries in its union with another, with which it has no place in common.
// `sources` gets where each came from.
KERNEL merge_into(uint n, global uint* sources, global uint* merged_columns, DOMAIN, PATTERN) {
  const uint k = get_global_id(0);
  if (k >= n) return;

  const uint row = ROW_AT(k);
  const uint column = columns[k];
  const uint target =
      k + gb_lower_bound(its_columns, its_offsets[row], its_offsets[row + 1], column);
  merged_columns[target] = column;
  if (sources) sources[target] = k;
}

KERNEL join_flags(uint n, global uchar* joint, global const uchar* a, global const uchar* b,
                  uint needs_both) {
  const uint k = get_global_id(0);
  if (k < n) joint[k] = needs_both ? a[k] && b[k] : a[k] || b[k];
}

KERNEL add_offsets(uint n, global uint* sums, global const uint* a, global const uint* b) {
  const uint k = get_global_id(0);
  if (k < n) sums[k] = a[k] + b[k];
}

// The length of each of the given rows. With a second matrix, the less of that and of its row's.
KERNEL lengths_of(uint n, global uint* lengths, global const uint* rows, global const uint* offsets,
                  global const uint* other_rows, global const uint* other_offsets) {
  const uint k = get_global_id(0);
  if (k >= n) return;

  const uint row = rows ? rows[k] : k;
  uint length = offsets[row + 1] - offsets[row];
  if (other_rows)
    length = min(length, other_offsets[other_rows[k] + 1] - other_offsets[other_rows[k]]);
  lengths[k] = length;
}

// Lists the tasks that are too long for one item, in two bins. Their order does not matter.
KERNEL fill_bins(uint n, global uint* medium, global uint* longest, volatile global uint* counts,
                 global const uint* lengths, uint most_short, uint most_medium) {
  const uint k = get_global_id(0);
  if (k >= n || lengths[k] <= most_short) return;

  if (lengths[k] <= most_medium) {
    medium[atomic_inc(&counts[0])] = k;
  } else {
    longest[atomic_inc(&counts[1])] = k;
  }
}

// The entry of B that each term of A B comes from, and its column. An item has one term, so the
// work is even however long the rows are.
KERNEL list_terms(uint n, global uint* in_b, global uint* term_columns, global const uint* in_a,
                  global const uint* starts, global const uint* a_columns,
                  global const uint* b_offsets, global const uint* b_columns) {
  const uint k = get_global_id(0);
  if (k >= n) return;

  const uint entry = in_a[k];
  in_b[k] = b_offsets[a_columns[entry]] + (k - starts[entry]);
  term_columns[k] = b_columns[in_b[k]];
}

// Which of some places in order differ from the one before.
KERNEL flag_first(uint n, global uchar* flags, global const uint* rows,
                  global const uint* columns) {
  const uint k = get_global_id(0);
  if (k < n) flags[k] = k == 0 || columns[k] != columns[k - 1] || (rows && rows[k] != rows[k - 1]);
}
