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
