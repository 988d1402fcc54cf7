// daemon LIBRARY STEP...: takes the steps in order, and fails unless each sum runs on three
// threads.
//
//   load    loads the library, which a sum does too if need be
//   openmp  runs a parallel region of the program's own
//   fork    goes on in a child
//   sum     starts the library if need be, and sums by an operator that notes who calls it

#include <dlfcn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "tessera.h"

namespace {

constexpr int threads = 3;

const char* library_path = nullptr;
void* library = nullptr;

int sums = 0;
std::atomic<int> callers = 0;

void require(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "failed: %s\n", claim);
  _exit(1);
}

void* load() {
  if (library == nullptr) library = dlopen(library_path, RTLD_NOW);
  require(library != nullptr, "dlopen");
  return library;
}

#define SYMBOL(name) (*reinterpret_cast<decltype(name)*>(dlsym(load(), #name)))
#define CALL(name, ...) require(SYMBOL(name)(__VA_ARGS__) == GrB_SUCCESS, #name)

// Holds each thread until all have come, so that none can take another's tasks.
void meet(void* z, const void* x) {
  thread_local int last_sum = 0;
  if (last_sum != sums) {
    last_sum = sums;
    ++callers;
    while (callers < threads) usleep(100);
  }
  *static_cast<double*>(z) = *static_cast<const double*>(x);
}

void sum() {
  constexpr GrB_Index n = 30'000;
  if (sums++ == 0) CALL(GrB_init, GrB_BLOCKING);
  CALL(GrB_Global_set_INT32, SYMBOL(GrB_GLOBAL), threads, GxB_NTHREADS);
  CALL(tessera_set, "parallel", "always");

  GrB_Vector v = nullptr;
  GrB_Type type = SYMBOL(GrB_FP64);
  CALL(GrB_Vector_new, &v, type, n);
  for (GrB_Index i = 0; i < n; ++i) CALL(GrB_Vector_setElement_FP64, v, static_cast<double>(i), i);
  CALL(GrB_Vector_wait, v, GrB_MATERIALIZE);

  uint64_t before = 0;
  uint64_t after = 0;
  double total = 0;
  CALL(tessera_counter, "parallel_regions", &before);
  CALL(GrB_Vector_reduce_FP64, &total, nullptr, SYMBOL(GrB_PLUS_MONOID_FP64), v, nullptr);
  CALL(tessera_counter, "parallel_regions", &after);
  require(total == 449'985'000, "the sum is right");
  require(after > before, "the sum runs in parallel");

  GrB_UnaryOp op = nullptr;
  callers = 0;
  CALL(GrB_UnaryOp_new, &op, meet, type, type);
  CALL(GrB_Vector_apply, v, nullptr, nullptr, op, v, nullptr);
}

void run_own_region() {
  std::atomic<int> members = 0;
#pragma omp parallel num_threads(threads)
  ++members;
  require(members == threads, "the program has its threads");
}

void go_on_in_child() {
  const pid_t child = fork();
  require(child != -1, "fork");
  if (child == 0) {
    alarm(60);  // so that a deadlocked child does not outlive the test
    return;
  }

  int status = -1;
  waitpid(child, &status, 0);
  require(status == 0, "the child succeeds");
  _exit(0);
}

}  // namespace

int main(int argc, char** argv) {
  library_path = argv[1];
  for (int k = 2; k < argc; ++k) {
    const std::string_view step = argv[k];
    if (step == "load") load();
    if (step == "openmp") run_own_region();
    if (step == "fork") go_on_in_child();
    if (step == "sum") sum();
  }
  _exit(0);
}
