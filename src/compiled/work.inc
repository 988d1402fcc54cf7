/* What kernels/block/direct_loops.inc needs, from the type gb_z, the functions gb_sum and gb_product,
 * and the flag gb_has_terminal. An operator's z is never one of its operands. */

typedef struct {
  gb_z sum;
  const void* terminal;
} GB_Work;

static inline void gb_begin(GB_Work* work, const struct GB_Terms* terms) {
  work->terminal = terms->terminal;
}

static inline size_t gb_size(const GB_Work* work) {
  (void)work;
  return sizeof(gb_z);
}

static inline void gb_load(GB_Work* work, const char* z) {
  work->sum = *(const gb_z*)z;
}

static inline void gb_store(GB_Work* work, char* z) {
  *(gb_z*)z = work->sum;
}

static inline void gb_start(GB_Work* work, const char* x, const char* y) {
  gb_product(&work->sum, x, y);
}

static inline void gb_extend(GB_Work* work, const char* x, const char* y) {
  const gb_z before = work->sum;
  gb_z term;
  gb_product(&term, x, y);
  gb_sum(&work->sum, &before, &term);
}

static inline void gb_set(GB_Work* work, char* z, const char* x, const char* y) {
  gb_start(work, x, y);
  gb_store(work, z);
}

static inline void gb_add(GB_Work* work, char* z, const char* x, const char* y) {
  gb_load(work, z);
  gb_extend(work, x, y);
  gb_store(work, z);
}

static inline int gb_is_final(const GB_Work* work) {
  return gb_has_terminal && __builtin_memcmp(&work->sum, work->terminal, sizeof(gb_z)) == 0;
}
