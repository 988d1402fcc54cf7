/* SuiteSparse's calls for several allocators. Part of GraphBLAS.h.
 *
 * They are not built: each gives GrB_NOT_IMPLEMENTED, and changes nothing. */

#ifndef TESSERA_ARENAS_H
#define TESSERA_ARENAS_H

/* clang-format off */

/* X(name, types of the arguments) */
#define GB_FOR_ARENA_CALLS(X)                                                                       \
  X(GxB_arena_init, int, void* (*)(size_t), void* (*)(size_t, size_t), void* (*)(void*, size_t),    \
    void (*)(void*))                                                                                \
  X(GxB_arena_initialized, int*, int)                                                               \
  X(GxB_Type_new_arena, GrB_Type*, size_t, const char*, const char*, int)                           \
  X(GxB_UnaryOp_new_arena, GrB_UnaryOp*, GxB_unary_function, GrB_Type, GrB_Type, const char*,       \
    const char*, int)                                                                               \
  X(GxB_BinaryOp_new_arena, GrB_BinaryOp*, GxB_binary_function, GrB_Type, GrB_Type, GrB_Type,       \
    const char*, const char*, int)                                                                  \
  X(GxB_BinaryOp_new_IndexOp_arena, GrB_BinaryOp*, GxB_IndexBinaryOp, GrB_Scalar, int)              \
  X(GxB_IndexUnaryOp_new_arena, GrB_IndexUnaryOp*, GxB_index_unary_function, GrB_Type, GrB_Type,    \
    GrB_Type, const char*, const char*, int)                                                        \
  X(GxB_IndexBinaryOp_new_arena, GxB_IndexBinaryOp*, GxB_index_binary_function, GrB_Type, GrB_Type, \
    GrB_Type, GrB_Type, const char*, const char*, int)                                              \
  X(GxB_Semiring_new_arena, GrB_Semiring*, GrB_Monoid, GrB_BinaryOp, int)                           \
  X(GxB_Descriptor_new_arena, GrB_Descriptor*, int)                                                 \
  X(GxB_Context_new_arena, GxB_Context*, int)                                                       \
  X(GxB_Iterator_new_arena, GxB_Iterator*, int)                                                     \
  X(GxB_Container_new_arena, struct GxB_Container_struct**, int, int)                               \
  X(GxB_Scalar_new_arena, GrB_Scalar*, GrB_Type, int, int)                                          \
  X(GxB_Vector_new_arena, GrB_Vector*, GrB_Type, GrB_Index, int, int)                               \
  X(GxB_Matrix_new_arena, GrB_Matrix*, GrB_Type, GrB_Index, GrB_Index, int, int)                    \
  X(GxB_Scalar_dup_arena, GrB_Scalar*, GrB_Scalar, int, int)                                        \
  X(GxB_Vector_dup_arena, GrB_Vector*, GrB_Vector, int, int)                                        \
  X(GxB_Matrix_dup_arena, GrB_Matrix*, GrB_Matrix, int, int)                                        \
  X(GxB_Scalar_set_arenas, GrB_Scalar*, int, int)                                                   \
  X(GxB_Vector_set_arenas, GrB_Vector*, int, int)                                                   \
  X(GxB_Matrix_set_arenas, GrB_Matrix*, int, int)                                                   \
  X(GxB_Vector_serialize_arena, void**, GrB_Index*, GrB_Vector, int, GrB_Descriptor)                \
  X(GxB_Matrix_serialize_arena, void**, GrB_Index*, GrB_Matrix, int, GrB_Descriptor)                \
  X(GxB_Vector_deserialize_arena, GrB_Vector*, GrB_Type, const void*, GrB_Index, int, int,          \
    GrB_Descriptor)                                                                                 \
  X(GxB_Matrix_deserialize_arena, GrB_Matrix*, GrB_Type, const void*, GrB_Index, int, int,          \
    GrB_Descriptor)                                                                                 \
  X(GxB_Matrix_diag_arena, GrB_Matrix*, GrB_Vector, int64_t, int, int)                              \
  X(GxB_Matrix_reshapeDup_arena, GrB_Matrix*, GrB_Matrix, bool, GrB_Index, GrB_Index, int, int,     \
    GrB_Descriptor)                                                                                 \
  X(GxB_Matrix_split_arena, GrB_Matrix*, GrB_Index, GrB_Index, const GrB_Index*, const GrB_Index*,  \
    GrB_Matrix, int, int, GrB_Descriptor)

#define GB_FOR_ARENA_MONOIDS(X, T, ctype)                            \
  X(GxB_Monoid_new_arena_##T, GrB_Monoid*, GrB_BinaryOp, ctype, int) \
  X(GxB_Monoid_terminal_new_arena_##T, GrB_Monoid*, GrB_BinaryOp, ctype, ctype, int)

/* clang-format on */

struct GxB_Container_struct;

#define GB_DECLARE(name, ...) GrB_Info name(__VA_ARGS__);
#define GB_DECLARE_MONOIDS(prefix, T, ctype) GB_FOR_ARENA_MONOIDS(GB_DECLARE, T, ctype)
GB_FOR_ARENA_CALLS(GB_DECLARE)
GB_FOR_C_TYPES(GB_DECLARE_MONOIDS)
GB_DECLARE_MONOIDS(GrB, UDT, void*)
#undef GB_DECLARE_MONOIDS
#undef GB_DECLARE

#endif
