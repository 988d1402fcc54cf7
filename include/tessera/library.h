/* Starting and ending the library, descriptors, and freeing objects. Part of GraphBLAS.h. */

#ifndef TESSERA_LIBRARY_H
#define TESSERA_LIBRARY_H

/* Starts the library in a GrB_Mode; until then other calls give GrB_PANIC. A TESSERA_ variable in
 * the environment with a wrong value gives GrB_INVALID_VALUE and a message on standard error. */
GrB_Info GrB_init(int mode);

#ifndef GRAPHBLAS_VANILLA
/* The same, with the allocator for all of the library's memory. calloc and realloc may be NULL. */
GrB_Info GxB_init(int mode, void* (*user_malloc)(size_t), void* (*user_calloc)(size_t, size_t),
                  void* (*user_realloc)(void*, size_t), void (*user_free)(void*));
#endif

/* Ends the library. It may be started again afterwards. */
GrB_Info GrB_finalize(void);

/* The version of the specification. Works before GrB_init. */
GrB_Info GrB_getVersion(unsigned int* version, unsigned int* subversion);

/* Marks the library as started or not. LAGraph's tests use it to start a second time. */
void GB_Global_GrB_init_called_set(bool started);

#ifndef GRAPHBLAS_VANILLA
#if TESSERA_ABI >= 10
/* Whether the library is running, and whether it has been ended. Both work at any time. */
GrB_Info GxB_initialized(int* flag);
GrB_Info GxB_finalized(int* flag);

/* For pthread_atfork. They have nothing to do, as the library registers its own handlers. */
void GxB_atfork_prepare(void);
void GxB_atfork_parent(void);
void GxB_atfork_child(void);
#endif

/* A context limits the threads of the calls that one thread makes, from `engage` to `disengage`.
 * It starts with the fields of GxB_CONTEXT_WORLD, which are the library's own. Disengaging a
 * context other than the thread's gives GrB_INVALID_VALUE; NULL stands for whichever it is. A
 * context must not be freed while another thread has it engaged. */
extern GxB_Context GxB_CONTEXT_WORLD;
GrB_Info GxB_Context_new(GxB_Context* context);
GrB_Info GxB_Context_engage(GxB_Context context);
GrB_Info GxB_Context_disengage(GxB_Context context);

/* Prints an object under a name, at a GxB_Print_Level. A NULL file is standard output, or the
 * GxB_PRINTF function if there is one. */
#define GB_DECLARE(prefix, Kind) \
  GrB_Info GxB_##Kind##_fprint(prefix##_##Kind object, const char* name, int level, FILE* file);
GB_FOR_PRINTABLES(GB_DECLARE)
#undef GB_DECLARE
#endif

/* A descriptor modifies an operation. Setting GrB_COMP and GrB_STRUCTURE in turn combines them. */
GrB_Info GrB_Descriptor_new(GrB_Descriptor* descriptor);
GrB_Info GrB_Descriptor_set(GrB_Descriptor descriptor, int field, int value);

/* Three calls that every kind of object has.
 *
 *   free   releases it and sets the handle to NULL; a NULL or predefined object is left as it is
 *   wait   finishes its pending work, and reports the error if that fails
 *   error  gives the cause of its last failure, or ""; the text lasts until it is next written */
#define GB_DECLARE(Kind)                       \
  GrB_Info Kind##_free(Kind* object);          \
  GrB_Info Kind##_wait(Kind object, int mode); \
  GrB_Info Kind##_error(const char** text, Kind object);
GB_FOR_OBJECTS(GB_DECLARE)
#undef GB_DECLARE

#endif
