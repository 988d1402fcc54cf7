// What every program starts with. Each kernel runs in work-groups of GROUP items, and its first
// argument is how many of all the items have work.

#pragma OPENCL FP_CONTRACT OFF
#if HAS_FP64
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#endif

#define KERNEL kernel __attribute__((reqd_work_group_size(GROUP, 1, 1))) void
#define NONE 0xFFFFFFFFu

// The first position from `begin` on whose item is at least `item`, or else `end`.
uint gb_lower_bound(global const uint* items, uint begin, uint end, uint item) {
  while (begin < end) {
    const uint middle = begin + (end - begin) / 2;
    if (items[middle] < item) {
      begin = middle + 1;
    } else {
      end = middle;
    }
  }
  return begin;
}

// Some places of a matrix. Without columns they are all of its places, and otherwise without rows
// they are in its only row.
#define DOMAIN global const uint *rows, global const uint *columns, uint width
#define ROW_AT(k) (rows ? rows[k] : columns ? 0 : (k) / width)
#define COLUMN_AT(k) (columns ? columns[k] : (k) % width)
