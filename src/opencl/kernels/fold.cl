// Sums of terms, one for each task. TERMS says where those come from:
//
//   ROWS    the task is a row of A and a column of a dense B. This is a pull, or SpMM.
//   LISTED  it is a run of listed pairs of entries. This ends a push.
//   DOTS    it is a place, whose terms are where a row of A meets a row of B's transpose
//   VALUES  it is a run of A's values, with nothing to multiply
//
// An item takes a short task alone. A longer one comes from a bin, and is shared by so many lanes,
// which read neighbouring entries and then add up their sums in local memory. So a hub holds up
// only itself.

enum { ROWS, LISTED, DOTS, VALUES };

typedef struct {
  gb_z value;
  bool exists;
} gb_sum;

void gb_take(gb_sum* sum, gb_z term) {
  sum->value = sum->exists ? gb_add(&sum->value, &term, 0, 0, 0, 0) : term;
  sum->exists = true;
}

#define IS_SETTLED(sum) ((sum).exists && gb_is_final((sum).value))

#define FACTORS \
  global const gb_x *a_values, uint a_step, global const gb_y *b_values, uint b_step, uint first_row

// The term of A(i, k) and B(k, j), which are at those positions.
#define TERM(in_a, in_b, i, k, j) \
  gb_term(a_values, a_step, b_values, b_step, first_row, in_a, in_b, i, k, j)

gb_z gb_term(FACTORS, uint in_a, uint in_b, uint i, uint k, uint j) {
  gb_x x;
  gb_y y;
  if (gb_op_reads_x) x = a_values[in_a * a_step];
  if (gb_op_reads_y) y = b_values[in_b * b_step];
  return gb_op(&x, &y, first_row + i, k, k, j);
}

// Like gb_lower_bound, but quick if the answer is near.
uint gb_gallop(global const uint* items, uint begin, uint end, uint item) {
  uint step = 1;
  while (step <= end - begin && items[begin + step - 1] < item) {
    begin += step;
    step *= 2;
  }
  return gb_lower_bound(items, begin, min(begin + step - 1, end), item);
}

KERNEL gb_fold(uint n, global const uint* bin, uint lane_bits, uint most_short, global gb_z* sums,
               global uchar* found, global const uchar* allowed, DOMAIN, global const uint* offsets,
               global const uint* a_columns, global const uchar* flags,
               global const uint* b_offsets, global const uint* b_columns, global const uint* in_a,
               global const uint* in_b, FACTORS) {
  const uint lanes = IS_SHARED ? 1 << lane_bits : 1;
  const uint lane = get_local_id(0) & (lanes - 1);
  uint task = IS_SHARED ? get_global_id(0) >> lane_bits : get_global_id(0);
  bool is_own = get_global_id(0) < n;

  // A bin of rows stands for all their columns.
  if (IS_SHARED && is_own)
    task = TERMS == ROWS ? bin[task / width] * width + task % width : bin[task];

  uint line = task;
  if (TERMS == DOTS && is_own) line = ROW_AT(task);
  if (TERMS == ROWS && width > 1) line = task / width;
  uint begin = is_own ? offsets[line] : 0;
  uint end = is_own ? offsets[line + 1] : 0;

  // A dot walks the shorter row, and the other too, unless that is long enough to search.
  uint other = TERMS == DOTS && is_own ? b_offsets[columns[task]] : 0;
  uint other_end = TERMS == DOTS && is_own ? b_offsets[columns[task] + 1] : 0;
  const bool walks_b = TERMS == DOTS && other_end - other < end - begin;
  if (walks_b) {
    const uint2 row_of_a = (uint2)(begin, end);
    begin = other;
    end = other_end;
    other = row_of_a.x;
    other_end = row_of_a.y;
  }

  const bool is_merge = (other_end - other) / 4 <= (end - begin) / lanes;
  is_own = is_own && (IS_SHARED || end - begin <= most_short);
  if (!is_own || (allowed && !allowed[task])) end = begin;

  gb_sum sum;
  sum.exists = false;
  for (uint p = begin + lane; p < end && !IS_SETTLED(sum); p += lanes) {
    if (TERMS == ROWS) {
      const uint j = task - line * width;
      const uint place = a_columns[p] * width + j;
      if (!flags || flags[place]) gb_take(&sum, TERM(p, place, line, a_columns[p], j));
    } else if (TERMS == LISTED) {
      gb_take(&sum, TERM(in_a[p], in_b[p], ROW_AT(task), a_columns[in_a[p]], columns[task]));
    } else if (TERMS == DOTS) {
      global const uint* searched = walks_b ? a_columns : b_columns;
      const uint k = (walks_b ? b_columns : a_columns)[p];
      if (!is_merge) other = gb_gallop(searched, other, other_end, k);
      while (other < other_end && searched[other] < k) ++other;
      if (other == other_end) break;
      if (searched[other] == k)
        gb_take(&sum, TERM(walks_b ? other : p, walks_b ? p : other, line, k, columns[task]));
    } else if (!flags || flags[p]) {
      gb_take(&sum, TERM(p, 0, 0, 0, 0));
    }
  }

#if IS_SHARED
  local gb_z lane_sums[GROUP];
  local uchar lane_has_sum[GROUP];
  const uint own = get_local_id(0);
  lane_sums[own] = sum.value;
  lane_has_sum[own] = sum.exists;
  barrier(CLK_LOCAL_MEM_FENCE);

  for (uint k = own + 1; lane == 0 && k < own + lanes; ++k) {
    if (lane_has_sum[k]) gb_take(&sum, lane_sums[k]);
  }
#endif

  if (!is_own || lane > 0) return;
  if (found) found[task] = sum.exists;
  if (sum.exists) sums[task] = sum.value;
}
