/* Several allocators at once. Part of GraphBLAS.h.
 *
 * An arena is an allocator with a number. Arena 0 is the one given to GrB_init or GxB_init. Every
 * object's own struct is in its header arena, and the arrays of a scalar, vector or matrix are in
 * its data arena. Objects in any arenas may be mixed in a call.
 *
 * New objects go to the arenas that GxB_ARENA_HEADER and GxB_ARENA_DATA name, in the thread's
 * context or else in GrB_GLOBAL. Blobs, and the arrays that are packed and unpacked, are in that
 * data arena. An arena that has not been initialised gives GrB_INVALID_VALUE. */

#ifndef TESSERA_ARENAS_H
#define TESSERA_ARENAS_H

/* Adds an arena from 1 to GxB_NARENAS - 1, until GrB_finalize. calloc and realloc may be NULL. */
GrB_Info GxB_arena_init(int arena, void* (*user_malloc)(size_t),
                        void* (*user_calloc)(size_t, size_t), void* (*user_realloc)(void*, size_t),
                        void (*user_free)(void*));
GrB_Info GxB_arena_initialized(int* flag, int arena);

/* The rest are as their namesakes without _arena, but make their results in the arenas given. */

GrB_Info GxB_Type_new_arena(GrB_Type* type, size_t size, const char* name, const char* source,
                            int header);
GrB_Info GxB_UnaryOp_new_arena(GrB_UnaryOp* op, GxB_unary_function function, GrB_Type ztype,
                               GrB_Type xtype, const char* name, const char* source, int header);
GrB_Info GxB_BinaryOp_new_arena(GrB_BinaryOp* op, GxB_binary_function function, GrB_Type ztype,
                                GrB_Type xtype, GrB_Type ytype, const char* name,
                                const char* source, int header);
GrB_Info GxB_IndexUnaryOp_new_arena(GrB_IndexUnaryOp* op, GxB_index_unary_function function,
                                    GrB_Type ztype, GrB_Type xtype, GrB_Type ytype,
                                    const char* name, const char* source, int header);
GrB_Info GxB_IndexBinaryOp_new_arena(GxB_IndexBinaryOp* op, GxB_index_binary_function function,
                                     GrB_Type ztype, GrB_Type xtype, GrB_Type ytype,
                                     GrB_Type theta_type, const char* name, const char* source,
                                     int header);
GrB_Info GxB_BinaryOp_new_IndexOp_arena(GrB_BinaryOp* op, GxB_IndexBinaryOp index_op,
                                        GrB_Scalar theta, int header);

#define GB_DECLARE(prefix, T, ctype)                                                              \
  GrB_Info GxB_Monoid_new_arena_##T(GrB_Monoid* monoid, GrB_BinaryOp op, ctype identity,          \
                                    int header);                                                  \
  GrB_Info GxB_Monoid_terminal_new_arena_##T(GrB_Monoid* monoid, GrB_BinaryOp op, ctype identity, \
                                             ctype terminal, int header);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void*)
#undef GB_DECLARE

GrB_Info GxB_Semiring_new_arena(GrB_Semiring* semiring, GrB_Monoid add, GrB_BinaryOp multiply,
                                int header);
GrB_Info GxB_Descriptor_new_arena(GrB_Descriptor* descriptor, int header);
GrB_Info GxB_Context_new_arena(GxB_Context* context, int header);
GrB_Info GxB_Iterator_new_arena(GxB_Iterator* iterator, int header);

GrB_Info GxB_Container_new_arena(GxB_Container* container, int header, int data);
GrB_Info GxB_Scalar_new_arena(GrB_Scalar* s, GrB_Type type, int header, int data);
GrB_Info GxB_Vector_new_arena(GrB_Vector* v, GrB_Type type, GrB_Index size, int header, int data);
GrB_Info GxB_Matrix_new_arena(GrB_Matrix* A, GrB_Type type, GrB_Index nrows, GrB_Index ncols,
                              int header, int data);

GrB_Info GxB_Matrix_diag_arena(GrB_Matrix* C, GrB_Vector v, int64_t k, int header, int data);
GrB_Info GxB_Matrix_reshapeDup_arena(GrB_Matrix* C, GrB_Matrix A, bool by_column, GrB_Index nrows,
                                     GrB_Index ncols, int header, int data, GrB_Descriptor desc);
GrB_Info GxB_Matrix_split_arena(GrB_Matrix* tiles, GrB_Index m, GrB_Index n,
                                const GrB_Index* heights, const GrB_Index* widths, GrB_Matrix A,
                                int header, int data, GrB_Descriptor desc);

#define GB_DECLARE(Kind)                                                                      \
  GrB_Info GxB_##Kind##_serialize_arena(void** blob, GrB_Index* size, GrB_##Kind A, int data, \
                                        GrB_Descriptor desc);                                 \
  GrB_Info GxB_##Kind##_deserialize_arena(GrB_##Kind* A, GrB_Type type, const void* blob,     \
                                          GrB_Index size, int header, int data,               \
                                          GrB_Descriptor desc);
GB_DECLARE(Vector)
GB_DECLARE(Matrix)
#undef GB_DECLARE

/* set_arenas moves an object. Another header arena gives it another handle. */
#define GB_DECLARE(Kind)                                                                        \
  GrB_Info GxB_##Kind##_dup_arena(GrB_##Kind* copy, GrB_##Kind original, int header, int data); \
  GrB_Info GxB_##Kind##_set_arenas(GrB_##Kind* object, int header, int data);
GB_DECLARE(Scalar)
GB_DECLARE(Vector)
GB_DECLARE(Matrix)
#undef GB_DECLARE

#endif
