#include "check.h"

static int failures = 0;

void check(bool holds, const char* claim, const char* file, int line) {
  if (holds) return;
  fprintf(stderr, "%s:%d: %s (last error: %s)\n", file, line, claim, tessera_last_error());
  ++failures;
}

int main(void) {
  OK(GrB_init(GrB_NONBLOCKING));
  check_values();
  check_operations();
  check_objects();
  check_extensions();
  check_vanilla();
  OK(GrB_finalize());
  return failures == 0 ? 0 : 1;
}
