#pragma once

// The host program may have any locale, while the library's text is that of the C locale.

#include <locale.h>

#include <cstdarg>
#include <cstddef>

namespace tessera {

// Gives the calling thread the C locale while it lives. No client's function may be called under
// it.
class ScopedCLocale {
 public:
  ScopedCLocale() noexcept;
  ScopedCLocale(const ScopedCLocale&) = delete;
  ScopedCLocale& operator=(const ScopedCLocale&) = delete;
  ~ScopedCLocale();

 private:
  locale_t own_;
  locale_t hosts_;
};

// As vsnprintf.
[[gnu::format(printf, 3, 0)]] void format_text(char* text, size_t size, const char* format,
                                               va_list arguments) noexcept;

// In Turkish, strcasecmp does not take I for the capital of i.
bool is_same_word(const char* a, const char* b) noexcept;

}  // namespace tessera
