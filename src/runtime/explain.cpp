#include "runtime/explain.hpp"

#include <atomic>
#include <cstdarg>
#include <cstdio>
#include <utility>

#include "runtime/os/c_locale.hpp"
#include "runtime/settings.hpp"

namespace tessera {
namespace {

std::atomic<PrintFunction> client_print = nullptr;

// The count spares every operation a look at the thread's own variable.
std::atomic<int> takers = 0;
thread_local const ExplanationTaker* own_taker = nullptr;

}  // namespace

ExplanationTaker::ExplanationTaker(FunctionRef<void(const char* line)> take)
    : take_(take), outer_(std::exchange(own_taker, this)) {
  ++takers;
}

ExplanationTaker::~ExplanationTaker() {
  --takers;
  own_taker = outer_;
}

void set_print_function(PrintFunction print) {
  client_print = print;
}

PrintFunction print_function() {
  return client_print;
}

bool explaining() {
  return forced_number(Setting::explain) == 1 || (takers > 0 && own_taker != nullptr);
}

void explain(const char* format, ...) {
  if (!explaining()) return;

  char line[512];
  va_list arguments;
  va_start(arguments, format);
  format_text(line, sizeof line, format, arguments);
  va_end(arguments);

  if (own_taker != nullptr) {
    own_taker->take(line);
  } else if (const PrintFunction print = client_print) {
    print("tessera: %s\n", line);
  } else {
    std::fprintf(stderr, "tessera: %s\n", line);
  }
}

}  // namespace tessera
