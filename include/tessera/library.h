/* Starting and ending the library, descriptors, and freeing objects. Part of GraphBLAS.h. */

#ifndef TESSERA_LIBRARY_H
#define TESSERA_LIBRARY_H

/* Starts the library in a GrB_Mode; until then other calls give GrB_PANIC. A TESSERA_ variable in
 * the environment with a wrong value gives GrB_INVALID_VALUE and a message on standard error. */
GrB_Info GrB_init(int mode);

/* The same, with the allocator for all of the library's memory. calloc and realloc may be NULL. */
GrB_Info GxB_init(int mode, void* (*user_malloc)(size_t), void* (*user_calloc)(size_t, size_t),
                  void* (*user_realloc)(void*, size_t), void (*user_free)(void*));

/* Ends the library. It may be started again afterwards. */
GrB_Info GrB_finalize(void);

/* The version of the specification. Works before GrB_init. */
GrB_Info GrB_getVersion(unsigned int* version, unsigned int* subversion);

/* A descriptor modifies an operation. Setting GrB_COMP and GrB_STRUCTURE in turn combines them. */
GrB_Info GrB_Descriptor_new(GrB_Descriptor* descriptor);
GrB_Info GrB_Descriptor_set(GrB_Descriptor descriptor, int field, int value);

/* Three calls that every kind of object has.
 *
 *   free   releases it and sets the handle to NULL; a NULL or predefined object is left as it is
 *   wait   finishes its pending work, and reports the error if that fails
 *   error  gives the cause of its last failure as an output, or "" */
#define GB_DECLARE(Kind)                       \
  GrB_Info Kind##_free(Kind* object);          \
  GrB_Info Kind##_wait(Kind object, int mode); \
  GrB_Info Kind##_error(const char** text, Kind object);
GB_FOR_OBJECTS(GB_DECLARE)
#undef GB_DECLARE

#endif
