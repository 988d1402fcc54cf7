/* Moving arrays of any index width through vectors and containers. Part of GraphBLAS.h. */

#ifndef TESSERA_CONTAINERS_H
#define TESSERA_CONTAINERS_H

/* Makes v a full vector of n values, of that type, in an array of that many bytes. With GrB_DEFAULT
 * it takes the array and sets *x to NULL. With GxB_IS_READONLY it borrows it: the caller must keep
 * the array as it is, and using v as an output gives GxB_OUTPUT_IS_READONLY. The number of
 * the array's arena is added to the handling, here and in an unload. */
GrB_Info GxB_Vector_load(GrB_Vector v, void** x, GrB_Type type, uint64_t n, uint64_t bytes,
                         int handling, GrB_Descriptor desc);

/* Hands over the values of a vector that has every entry, and leaves it of length 0. */
GrB_Info GxB_Vector_unload(GrB_Vector v, void** x, GrB_Type* type, uint64_t* n, uint64_t* bytes,
                           int* handling, GrB_Descriptor desc);

/* A matrix taken apart. packing.h says what the arrays are; here each is in a full vector. It is
 * one plain allocation, and a handle in it may be NULL. */
struct GxB_Container_struct {
  uint64_t nrows;
  uint64_t ncols;
  int64_t nrows_nonempty; /* -1 if unknown */
  int64_t ncols_nonempty;
  uint64_t nvals;
  uint64_t reserved_numbers[11];

  int32_t format;      /* GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP or GxB_FULL */
  int32_t orientation; /* GrB_ROWMAJOR or GrB_COLMAJOR */
  int32_t header_arena;
  uint32_t reserved_fields[13];

  GrB_Vector p; /* any 32- or 64-bit integers load; p unloads as unsigned, h and i as signed */
  GrB_Vector h;
  GrB_Vector b;
  GrB_Vector i;
  GrB_Vector x;
  GrB_Vector reserved_vectors[11];

  GrB_Matrix Y; /* never made here, and freed by a load */
  GrB_Matrix reserved_matrices[15];

  bool iso;
  bool jumbled;
  bool reserved_flags[30];
  void* reserved_pointers[16];
};

typedef struct GxB_Container_struct* GxB_Container;

GrB_Info GxB_Container_new(GxB_Container* container);
GrB_Info GxB_Container_free(GxB_Container* container);

/*   unload  moves the object's arrays into the container, and leaves it with dimensions of 0
 *   load    gives it the container's type, dimensions and arrays, and leaves those of length 0 */
#define GB_DECLARE(Kind)                                                             \
  GrB_Info GxB_unload_##Kind##_into_Container(GrB_##Kind A, GxB_Container container, \
                                              GrB_Descriptor desc);                  \
  GrB_Info GxB_load_##Kind##_from_Container(GrB_##Kind A, GxB_Container container,   \
                                            GrB_Descriptor desc);
GB_DECLARE(Vector)
GB_DECLARE(Matrix)
#undef GB_DECLARE

#endif
