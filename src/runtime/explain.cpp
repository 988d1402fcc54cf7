#include "runtime/explain.hpp"

#include <atomic>
#include <cstdarg>
#include <cstdio>

#include "runtime/settings.hpp"

namespace tessera {
namespace {

std::atomic<PrintFunction> client_print = nullptr;

}  // namespace

void set_print_function(PrintFunction print) {
  client_print = print;
}

PrintFunction print_function() {
  return client_print;
}

bool explaining() {
  return forced_number(Setting::explain) == 1;
}

void explain(const char* format, ...) {
  if (!explaining()) return;

  char line[512];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);

  if (const PrintFunction print = client_print) {
    print("tessera: %s\n", line);
  } else {
    std::fprintf(stderr, "tessera: %s\n", line);
  }
}

}  // namespace tessera
