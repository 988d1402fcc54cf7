// Running sums and a stable sort. A group takes a tile of TILE items, which it reads side by side
// into local memory. There each work-item has a run of them.

#define RUN (TILE / GROUP)
#define DIGITS (1 << DIGIT_BITS)

// Gives the sum of the numbers of the work-items before this one, and leaves all of it in the last.
uint sum_before(local uint* sums, uint number) {
  const uint own = get_local_id(0);
  sums[own] = number;
  for (uint step = 1; step < GROUP; step *= 2) {
    barrier(CLK_LOCAL_MEM_FENCE);
    const uint earlier = own >= step ? sums[own - step] : 0;
    barrier(CLK_LOCAL_MEM_FENCE);
    sums[own] = add_sat(sums[own], earlier);
  }

  barrier(CLK_LOCAL_MEM_FENCE);
  return own > 0 ? sums[own - 1] : 0;
}

// Of numbers, or else of flags. With `sums` it writes what comes before each item and after the
// last, starting each tile at its base. Without, it gives each tile's total. A sum stops at
// UINT_MAX.
KERNEL scan(uint n, uint count, global uint* sums, global uint* totals, global const uint* bases,
            global const uint* numbers, global const uchar* flags) {
  local uint tile[TILE];
  local uint run_sums[GROUP];
  const uint own = get_local_id(0);
  const uint first = get_group_id(0) * TILE;

  for (uint k = own; k < TILE; k += GROUP)
    tile[k] = first + k >= count ? 0 : numbers ? numbers[first + k] : flags[first + k];
  barrier(CLK_LOCAL_MEM_FENCE);

  uint sum = 0;
  for (uint k = own * RUN; k < (own + 1) * RUN; ++k) sum = add_sat(sum, tile[k]);
  sum = add_sat(sum_before(run_sums, sum), bases ? bases[get_group_id(0)] : 0);

  for (uint k = own * RUN; sums && k < (own + 1) * RUN; ++k) {
    const uint number = tile[k];
    tile[k] = sum;
    sum = add_sat(sum, number);
  }
  barrier(CLK_LOCAL_MEM_FENCE);

  for (uint k = own; sums && k < TILE && first + k <= count; k += GROUP) sums[first + k] = tile[k];
  if (totals && own == 0) totals[get_group_id(0)] = run_sums[GROUP - 1];
}

// One pass of a radix sort, by the digit at `shift`. Without bases it counts each tile's digits,
// digit by digit. With them it moves the keys and their payloads, which count up if there are none
// yet.
KERNEL sort_pass(uint n, uint count, uint shift, global uint* counts, global const uint* bases,
                 global uint* sorted_keys, global uint* sorted_payloads, global const uint* keys,
                 global const uint* payloads) {
  local uchar digits[TILE];
  local ushort order[TILE];
  local ushort starts[DIGITS * GROUP];
  local uint run_sums[GROUP];
  local uint digit_starts[DIGITS + 1];

  const uint own = get_local_id(0);
  const uint first = get_group_id(0) * TILE;
  const uint size = min(count - first, (uint)TILE);

  for (uint k = own; k < size; k += GROUP) digits[k] = keys[first + k] >> shift & (DIGITS - 1);
  for (uint digit = 0; digit < DIGITS; ++digit) starts[digit * GROUP + own] = 0;
  barrier(CLK_LOCAL_MEM_FENCE);

  const uint end = min((own + 1) * RUN, size);
  for (uint k = own * RUN; k < end; ++k) ++starts[digits[k] * GROUP + own];
  barrier(CLK_LOCAL_MEM_FENCE);

  uint sum = 0;
  for (uint k = own * DIGITS; k < (own + 1) * DIGITS; ++k) sum += starts[k];
  sum = sum_before(run_sums, sum);
  for (uint k = own * DIGITS; k < (own + 1) * DIGITS; ++k) {
    const uint number = starts[k];
    starts[k] = sum;
    sum += number;
  }
  barrier(CLK_LOCAL_MEM_FENCE);

  if (own <= DIGITS) digit_starts[own] = own < DIGITS ? starts[own * GROUP] : size;
  barrier(CLK_LOCAL_MEM_FENCE);

  const uint tiles = get_num_groups(0);
  if (counts && own < DIGITS)
    counts[own * tiles + get_group_id(0)] = digit_starts[own + 1] - digit_starts[own];
  for (uint k = own * RUN; !counts && k < end; ++k) order[starts[digits[k] * GROUP + own]++] = k;
  barrier(CLK_LOCAL_MEM_FENCE);

  // The tile is in order now, so neighbours write to neighbouring places.
  for (uint k = own; !counts && k < size; k += GROUP) {
    const uint digit = digits[order[k]];
    const uint source = first + order[k];
    const uint target =
        bases ? bases[digit * tiles + get_group_id(0)] + k - digit_starts[digit] : k;
    sorted_keys[target] = keys[source];
    sorted_payloads[target] = payloads ? payloads[source] : source;
  }
}
