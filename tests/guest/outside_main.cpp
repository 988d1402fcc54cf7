// Uses the static library before main and after it. This object is linked first, so its
// constructors run before any of the library's, and its destructors after them.

#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "tessera.h"

namespace {

void require(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "failed: %s (%s)\n", claim, tessera_last_error());
  _exit(1);
}

#define MUST(call) require((call) == GrB_SUCCESS, #call)

// On arrays that are large enough for huge pages and threads, and often enough for derived forms.
void work() {
  constexpr GrB_Index n = 1 << 20;
  GrB_Vector v = nullptr;
  GrB_Matrix D = nullptr;
  MUST(GrB_Vector_new(&v, GrB_INT64, n));
  MUST(GrB_Vector_assign_INT64(v, nullptr, nullptr, 0, GrB_ALL, n, nullptr));
  MUST(GrB_Vector_apply_IndexOp_INT64(v, nullptr, nullptr, GrB_ROWINDEX_INT64, v, 0, nullptr));
  MUST(GrB_Matrix_diag(&D, v, 0));
  for (int round = 0; round < 3; ++round)
    MUST(GrB_vxm(v, nullptr, nullptr, GrB_MIN_PLUS_SEMIRING_INT64, v, D, nullptr));

  int64_t total = 0;
  MUST(GrB_Vector_reduce_INT64(&total, nullptr, GrB_PLUS_MONOID_INT64, v, nullptr));
  require(total == 2 * n * (n - 1), "the sum is right");
  GrB_Matrix_free(&D);
  GrB_Vector_free(&v);
}

void work_in_child() {
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);  // so that a deadlocked child does not outlive the test
    work();
    _exit(0);
  }

  int status = -1;
  waitpid(child, &status, 0);
  require(status == 0, "the child succeeds");
}

struct Host {
  Host() {
    std::atexit([] {
      work();
      MUST(GrB_finalize());
    });

    MUST(GrB_init(GrB_NONBLOCKING));
    MUST(GrB_Global_set_INT32(GrB_GLOBAL, 2, GxB_NTHREADS));
    work();
    work_in_child();
  }

  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;
  ~Host() { work(); }
};

const Host host;

}  // namespace

int main() {
  work();
}
