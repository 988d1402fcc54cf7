#include "library.hpp"

#include <dlfcn.h>

#include <cstdlib>
#include <stdexcept>

namespace bench {
namespace {

void* library = nullptr;
void* lagraph = nullptr;

void* open(const char* path, int scope) {
  void* handle = dlopen(path, RTLD_NOW | scope);
  if (handle == nullptr) throw std::runtime_error(dlerror());
  return handle;
}

// An empty path turns the compiler off.
void set_up_compiler(const char* cache) {
  GrB_Global global = BENCH_SYMBOL(GrB_GLOBAL);
  const auto set_text = [&](int field, std::string text) {
    BENCH_CALL(GrB_Global_set_String, global, text.data(), field);
  };

  BENCH_CALL(GrB_Global_set_INT32, global, *cache != '\0' ? GxB_JIT_ON : GxB_JIT_OFF,
             GxB_JIT_C_CONTROL);
  if (*cache == '\0') return;

  set_text(GxB_JIT_CACHE_PATH, cache);
  if (dlsym(library, "tessera_set") != nullptr) return;

  set_text(GxB_JIT_C_COMPILER_NAME, "cc");
  set_text(GxB_JIT_C_COMPILER_FLAGS, "-O3 -DNDEBUG -std=c11 -fPIC -fopenmp -fwrapv");
  set_text(GxB_JIT_C_LINKER_FLAGS, "-shared");
  set_text(GxB_JIT_C_LIBRARIES, "-lm");
}

}  // namespace

void load_library(const std::string& path) {
  // LAGraph then finds this library's symbols before those of the one that it was linked with.
  const char* lagraph_path = std::getenv("BENCH_LAGRAPH");
  library = open(path.c_str(), lagraph_path != nullptr ? RTLD_GLOBAL : RTLD_LOCAL);

  if (lagraph_path != nullptr) {
    lagraph = open(lagraph_path, RTLD_LOCAL);
    const auto start = reinterpret_cast<int (*)(char*)>(lagraph_symbol("LAGraph_Init"));
    if (start(nullptr) != 0) throw std::runtime_error("LAGraph could not start");
  } else if (!is_mkl()) {
    BENCH_CALL(GrB_init, std::getenv("BENCH_BLOCKING") != nullptr ? GrB_BLOCKING : GrB_NONBLOCKING);
  }
  if (const char* cache = std::getenv("BENCH_COMPILED_KERNELS")) set_up_compiler(cache);
}

void* lagraph_symbol(const char* name) {
  void* address = lagraph != nullptr ? dlsym(lagraph, name) : nullptr;
  if (address == nullptr) throw std::runtime_error(std::string("BENCH_LAGRAPH has no ") + name);
  return address;
}

bool has_lagraph() {
  return lagraph != nullptr;
}

bool is_mkl() {
  return dlsym(library, "mkl_sparse_d_mv") != nullptr;
}

void* find_symbol(const char* name) {
  void* address = dlsym(library, name);
  if (address == nullptr) throw std::runtime_error(std::string("the library has no ") + name);
  return address;
}

void check(GrB_Info info, const char* function) {
  if (info == GrB_SUCCESS) return;

  std::string message = std::string(function) + " failed with code " + std::to_string(info);
  if (void* last_error = dlsym(library, "tessera_last_error")) {
    message += ": ";
    message += reinterpret_cast<decltype(&tessera_last_error)>(last_error)();
  }
  throw std::runtime_error(message);
}

}  // namespace bench
