#include "library.hpp"

#include <dlfcn.h>

#include <cstdlib>
#include <stdexcept>

namespace bench {
namespace {

void* library = nullptr;

}  // namespace

void load_library(const std::string& path) {
  library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) throw std::runtime_error(dlerror());

  if (!is_mkl())
    BENCH_CALL(GrB_init, std::getenv("BENCH_BLOCKING") != nullptr ? GrB_BLOCKING : GrB_NONBLOCKING);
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
