#include "runtime/os/c_locale.hpp"

#include <strings.h>

#include <cstdio>

namespace tessera {

// The C library has this locale ready. If it gave none, uselocale would change nothing.
ScopedCLocale::ScopedCLocale() noexcept
    : own_(newlocale(LC_ALL_MASK, "C", nullptr)), hosts_(uselocale(own_)) {}

ScopedCLocale::~ScopedCLocale() {
  uselocale(hosts_);
  if (own_ != nullptr) freelocale(own_);
}

void format_text(char* text, size_t size, const char* format, va_list arguments) noexcept {
  const ScopedCLocale locale;
  std::vsnprintf(text, size, format, arguments);
}

bool is_same_word(const char* a, const char* b) noexcept {
  const ScopedCLocale locale;
  return strcasecmp(a, b) == 0;
}

}  // namespace tessera
