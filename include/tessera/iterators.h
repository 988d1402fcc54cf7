/* Walking over the entries of a vector or matrix as they are stored. Part of GraphBLAS.h.
 *
 * Attach, then seek, then step. An iterator holds nothing that needs freeing, may live on the
 * stack, and is good until its object is changed or freed. The steps are macros for speed, and also
 * exported functions; so the struct is part of the binary interface. */

#ifndef TESSERA_ITERATORS_H
#define TESSERA_ITERATORS_H

/* A "line" is a row, or a column if the matrix is held by column. packing.h describes the arrays.
 */
struct GB_Iterator_opaque {
  int64_t pstart; /* the positions of the line in hand */
  int64_t pend;
  int64_t p; /* the position in hand */
  int64_t k; /* the ordinal of the line among those that are stored */
  size_t header_size;
  int64_t pmax;  /* the number of positions, or 0 if there are no entries */
  int64_t avlen; /* the length of a line */
  int64_t avdim; /* the number of lines */
  int64_t anvec; /* and of those that are stored */
#if TESSERA_ABI >= 10
  const uint32_t* Ap32; /* at most one of each pair is not NULL */
  const uint64_t* Ap64;
  const uint32_t* Ah32;
  const uint64_t* Ah64;
  const uint32_t* Ai32;
  const uint64_t* Ai64;
  const int8_t* Ab;
#else
  const int64_t* Ap;
  const int64_t* Ah;
  const int8_t* Ab;
  const int64_t* Ai;
#endif
  const void* Ax;
  size_t type_size;
  int32_t A_sparsity;
  bool iso;
  bool by_col;
#if TESSERA_ABI >= 10
  uint64_t reserved[9]; /* never written, as programs built for 10.0 to 10.3 lack it */
#endif
};

typedef struct GB_Iterator_opaque* GxB_Iterator;

GrB_Info GxB_Iterator_new(GxB_Iterator* iterator);
GrB_Info GxB_Iterator_free(GxB_Iterator* iterator);

/* By row. A matrix that is held by column gives GrB_NOT_IMPLEMENTED.
 *
 *   seekRow   goes to a row; in a hypersparse matrix, to the first stored one from there on
 *   kseek     goes to the k-th stored row, of `kount`
 *   nextRow   goes to the next stored row
 *   nextCol   goes to the row's next entry, or gives GrB_NO_VALUE
 *
 * The first three give GrB_NO_VALUE for an empty row, and GxB_EXHAUSTED past the last. */
GrB_Info GxB_rowIterator_attach(GxB_Iterator it, GrB_Matrix A, GrB_Descriptor desc);
GrB_Info GxB_rowIterator_seekRow(GxB_Iterator it, GrB_Index row);
GrB_Info GxB_rowIterator_kseek(GxB_Iterator it, GrB_Index k);
GrB_Info GxB_rowIterator_nextRow(GxB_Iterator it);
GrB_Info GxB_rowIterator_nextCol(GxB_Iterator it);
GrB_Index GxB_rowIterator_kount(GxB_Iterator it);
GrB_Index GxB_rowIterator_getRowIndex(GxB_Iterator it);
GrB_Index GxB_rowIterator_getColIndex(GxB_Iterator it);

/* The same by column. */
GrB_Info GxB_colIterator_attach(GxB_Iterator it, GrB_Matrix A, GrB_Descriptor desc);
GrB_Info GxB_colIterator_seekCol(GxB_Iterator it, GrB_Index column);
GrB_Info GxB_colIterator_kseek(GxB_Iterator it, GrB_Index k);
GrB_Info GxB_colIterator_nextCol(GxB_Iterator it);
GrB_Info GxB_colIterator_nextRow(GxB_Iterator it);
GrB_Index GxB_colIterator_kount(GxB_Iterator it);
GrB_Index GxB_colIterator_getColIndex(GxB_Iterator it);
GrB_Index GxB_colIterator_getRowIndex(GxB_Iterator it);

/* Over all entries. `seek` goes to the first one from a position on; it and `next` give
 * GxB_EXHAUSTED at `getpmax`. */
#define GB_DECLARE(Kind)                                                                     \
  GrB_Info GxB_##Kind##_Iterator_attach(GxB_Iterator it, GrB_##Kind A, GrB_Descriptor desc); \
  GrB_Info GxB_##Kind##_Iterator_seek(GxB_Iterator it, GrB_Index position);                  \
  GrB_Info GxB_##Kind##_Iterator_next(GxB_Iterator it);                                      \
  GrB_Index GxB_##Kind##_Iterator_getp(GxB_Iterator it);                                     \
  GrB_Index GxB_##Kind##_Iterator_getpmax(GxB_Iterator it);
GB_DECLARE(Vector)
GB_DECLARE(Matrix)
#undef GB_DECLARE

GrB_Index GxB_Vector_Iterator_getIndex(GxB_Iterator it);
void GxB_Matrix_Iterator_getIndex(GxB_Iterator it, GrB_Index* row, GrB_Index* column);

/* The value in hand, which must be of that type: there is no cast. */
#define GB_DECLARE(prefix, T, ctype) ctype GxB_Iterator_get_##T(GxB_Iterator it);
#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wreturn-type-c-linkage"
#endif
GB_FOR_C_TYPES(GB_DECLARE)
#ifdef __clang__
#pragma clang diagnostic pop
#endif
#undef GB_DECLARE
void GxB_Iterator_get_UDT(GxB_Iterator it, void* value);

/* The rest is what the macros are made of. */

GrB_Info GB_Iterator_attach(GxB_Iterator it, GrB_Matrix A, int format, GrB_Descriptor desc);
GrB_Info GB_Iterator_rc_seek(GxB_Iterator it, GrB_Index line, bool by_ordinal);
GrB_Info GB_Iterator_rc_bitmap_next(GxB_Iterator it);

#if TESSERA_ABI >= 10
GrB_Info GB_Vector_Iterator_bitmap_seek(GxB_Iterator it);
#define GB_ITEM(it, array, k) \
  ((int64_t)((it)->array##32 ? ((it)->array##32)[k] : ((it)->array##64)[k]))
#else
GrB_Info GB_Vector_Iterator_bitmap_seek(GxB_Iterator it, GrB_Index unused);
#define GB_ITEM(it, array, k) ((it)->array[k])
#endif

/* Where the k-th stored line starts. */
static inline int64_t GB_line_start(GxB_Iterator it, int64_t k) {
  if (it->A_sparsity <= GxB_SPARSE) return GB_ITEM(it, Ap, k);
  return (int64_t)((uint64_t)k * (uint64_t)it->avlen);
}

static inline GrB_Info GB_find_in_line(GxB_Iterator it) {
  if (it->p >= it->pend) return GrB_NO_VALUE;
  return it->A_sparsity == GxB_BITMAP ? GB_Iterator_rc_bitmap_next(it) : GrB_SUCCESS;
}

static inline GrB_Info GB_go_to_line(GxB_Iterator it, int64_t k) {
  if (k >= it->anvec) {
    it->k = it->anvec;
    it->pstart = it->pend = it->p = 0;
    return GxB_EXHAUSTED;
  }

  it->k = k;
  it->pstart = it->p = GB_line_start(it, k);
  it->pend = GB_line_start(it, k + 1);
  return GB_find_in_line(it);
}

static inline GrB_Info GB_next_line(GxB_Iterator it) {
  return GB_go_to_line(it, it->k + 1);
}

static inline GrB_Info GB_next_in_line(GxB_Iterator it) {
  ++it->p;
  return GB_find_in_line(it);
}

static inline GrB_Index GB_line_in_hand(GxB_Iterator it) {
  if (it->k >= it->anvec) return (GrB_Index)it->avdim;
  return (GrB_Index)(it->A_sparsity == GxB_HYPERSPARSE ? GB_ITEM(it, Ah, it->k) : it->k);
}

static inline GrB_Index GB_index_in_hand(GxB_Iterator it) {
  return (GrB_Index)(it->A_sparsity <= GxB_SPARSE ? GB_ITEM(it, Ai, it->p) : it->p - it->pstart);
}

static inline GrB_Info GB_go_to_position(GxB_Iterator it, GrB_Index position) {
  it->p = position < (GrB_Index)it->pmax ? (int64_t)position : it->pmax;
  if (it->A_sparsity == GxB_BITMAP) {
    while (it->p < it->pmax && !it->Ab[it->p]) ++it->p;
  }
  return it->p < it->pmax ? GrB_SUCCESS : GxB_EXHAUSTED;
}

static inline GrB_Info GB_next_position(GxB_Iterator it) {
  return GB_go_to_position(it, (GrB_Index)it->p + 1);
}

static inline const void* GB_value_in_hand(GxB_Iterator it, size_t size) {
  return (const char*)it->Ax + (it->iso ? 0 : (size_t)it->p * size);
}

#define GxB_rowIterator_nextRow(it) GB_next_line(it)
#define GxB_rowIterator_nextCol(it) GB_next_in_line(it)
#define GxB_rowIterator_getRowIndex(it) GB_line_in_hand(it)
#define GxB_rowIterator_getColIndex(it) GB_index_in_hand(it)
#define GxB_colIterator_nextCol(it) GB_next_line(it)
#define GxB_colIterator_nextRow(it) GB_next_in_line(it)
#define GxB_colIterator_getColIndex(it) GB_line_in_hand(it)
#define GxB_colIterator_getRowIndex(it) GB_index_in_hand(it)
#define GxB_Vector_Iterator_seek(it, position) GB_go_to_position(it, position)
#define GxB_Vector_Iterator_next(it) GB_next_position(it)
#define GxB_Vector_Iterator_getIndex(it) GB_index_in_hand(it)

#define GB_VALUE_AS(it, ctype) (*(const ctype*)GB_value_in_hand(it, sizeof(ctype)))
#define GxB_Iterator_get_BOOL(it) GB_VALUE_AS(it, bool)
#define GxB_Iterator_get_INT8(it) GB_VALUE_AS(it, int8_t)
#define GxB_Iterator_get_UINT8(it) GB_VALUE_AS(it, uint8_t)
#define GxB_Iterator_get_INT16(it) GB_VALUE_AS(it, int16_t)
#define GxB_Iterator_get_UINT16(it) GB_VALUE_AS(it, uint16_t)
#define GxB_Iterator_get_INT32(it) GB_VALUE_AS(it, int32_t)
#define GxB_Iterator_get_UINT32(it) GB_VALUE_AS(it, uint32_t)
#define GxB_Iterator_get_INT64(it) GB_VALUE_AS(it, int64_t)
#define GxB_Iterator_get_UINT64(it) GB_VALUE_AS(it, uint64_t)
#define GxB_Iterator_get_FP32(it) GB_VALUE_AS(it, float)
#define GxB_Iterator_get_FP64(it) GB_VALUE_AS(it, double)
#define GxB_Iterator_get_FC32(it) GB_VALUE_AS(it, GxB_FC32_t)
#define GxB_Iterator_get_FC64(it) GB_VALUE_AS(it, GxB_FC64_t)

#endif
