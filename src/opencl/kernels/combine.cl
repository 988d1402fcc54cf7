// z = gb_op(x, y) at each of some places. An operand's value for place k is at its k-th position,
// or at k if it has no list of those, and a step of 0 gives one value to all. With `keeps_lone` a
// value that has no partner is copied, which needs all three types to be the same.

#define OPERAND(type, x)                                                          \
  global const type *x##_values, uint x##_step, global const uint *x##_positions, \
      global const uchar *x##_flags
#define POSITION(x) (x##_positions ? x##_positions[k] : !x##_flags || x##_flags[k] ? k : NONE)
#define VALUE(x, position) x##_values[(position)*x##_step]

KERNEL gb_combine(uint n, global gb_z* z, global uchar* z_flags, OPERAND(gb_x, x), OPERAND(gb_y, y),
                  uint keeps_lone, DOMAIN, uint first_row) {
  const uint k = get_global_id(0);
  if (k >= n) return;

  const uint in_x = POSITION(x);
  const uint in_y = POSITION(y);
  const bool has_both = in_x != NONE && in_y != NONE;
  if (z_flags) z_flags[k] = keeps_lone ? in_x != NONE || in_y != NONE : has_both;

  if (has_both) {
    gb_x x;
    gb_y y;
    if (gb_op_reads_x) x = VALUE(x, in_x);
    if (gb_op_reads_y) y = VALUE(y, in_y);

    const long i = gb_op_reads_position ? first_row + ROW_AT(k) : 0;
    const long j = gb_op_reads_position ? COLUMN_AT(k) : 0;
    z[k] = gb_op(&x, &y, i, j, i, j);
  }

#if HAS_ONE_TYPE
  if (keeps_lone && !has_both && in_x != NONE) z[k] = VALUE(x, in_x);
  if (keeps_lone && !has_both && in_y != NONE) z[k] = VALUE(y, in_y);
#endif
}
