/* What the direct loops take. This is C, as the compiled tier builds it too. */

#ifndef TESSERA_DIRECT_TYPES_H
#define TESSERA_DIRECT_TYPES_H

#include <stddef.h>
#include <stdint.h>

/* The value at position p starts at values + p * step. */
struct GB_Factors {
  const char* values;
  size_t step;
};

/* The terms x y of a semiring. Loops that have their operators inlined read only the first three.
 */
struct GB_Terms {
  struct GB_Factors x;
  struct GB_Factors y;
  const void* terminal;

  void (*add)(void* z, const void* x, const void* y);
  void (*multiply)(void* z, const void* x, const void* y); /* null if a term is just one factor */
  int is_swapped;                                          /* y comes first, or is that factor */
  size_t z_size;
  char* room; /* for three values, unless they are small */
};

/* Some rows of a matrix that holds y, times a dense vector x. */
struct GB_Rows {
  size_t first;
  size_t end;
  const uint32_t* offsets;
  const uint32_t* columns;
  const uint8_t* flags;   /* of x; null if it has every entry */
  const uint8_t* allowed; /* of the rows; null if all are */
  size_t first_valued;    /* in a pull, the entry whose value is the first of y */
};

/* A row of the product of two matrices, whose columns are known to be just those of its terms. */
struct GB_ProductRow {
  size_t first; /* of its entries of x, each of which takes the row partners[entry] of y */
  size_t end;
  const uint32_t* partners;
  const void* offsets;
  int has_wide_offsets;
  const uint32_t* indices;

  const uint32_t* columns;
  size_t size;
  uint32_t* table; /* room for an item for each column from the first to the last */
};

/* For each of some terms, the positions of its factors and of its sum. */
struct GB_Lists {
  size_t size;
  const void* in_x;
  const void* in_y;
  const void* slots;
  int is_wide; /* the lists are uint64_t, and otherwise uint32_t */
};

/* Operands for an operator. An index operator has one y for all. */
struct GB_Block {
  size_t size;
  char* z;
  const char* x;
  const char* y;
  const uint8_t* present; /* the items to work on, of at most 256; null for all */
  const uint64_t* rows;
  const uint64_t* columns;
  int has_addresses; /* x and y are arrays of the addresses of a binary operator's operands */
};

/* Terms are added one after another, so all that give these loops give the same bits. */
struct GB_Loops {
  /* Sets each row's sum, and whether it has a term. */
  void (*pull)(const struct GB_Terms* terms, const struct GB_Rows* rows, char* sums,
               uint8_t* found);

  /* sums[r] is the sum of the terms from starts[r] to before starts[r + 1], or zero if there are
   * none. The lists are narrow, and without any a term's factors are at its own position. */
  void (*sum_runs)(const struct GB_Terms* terms, const struct GB_Lists* lists, size_t runs,
                   const uint32_t* starts, char* sums);

  /* Adds each term to the sum in its slot. One that is not yet present starts there. */
  void (*scatter)(const struct GB_Terms* terms, const struct GB_Lists* lists, char* sums,
                  uint8_t* present);

  /* Sets the values of such a row. */
  void (*add_row)(const struct GB_Terms* terms, const struct GB_ProductRow* row, char* sums);

  /* Here the matrix holds x, and y has dense rows of `width` values, as the sums do. */
  void (*add_dense_rows)(const struct GB_Terms* terms, const struct GB_Rows* rows, size_t width,
                         char* sums);

  /* Adds the first n terms to one sum. */
  void (*fold)(const struct GB_Terms* terms, size_t n, char* sum);

  /* What the compiled tier gives for an operator alone has only this. */
  void (*map)(const struct GB_Block* block);
};

#endif
