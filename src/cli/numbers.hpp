#pragma once

#include <charconv>
#include <cmath>
#include <optional>
#include <string>

namespace tessera::cli {

// Nothing unless the whole text is a T.
template <class T>
std::optional<T> parsed(const std::string& text) {
  T number = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

// The fewest digits that read back as the same number. A whole one is written out.
template <class T>
std::string spelled(T number) {
  char text[32];
  if constexpr (std::is_floating_point_v<T>) {
    if (std::abs(number) < 1e15 && number == std::trunc(number))
      return {text, std::to_chars(text, std::end(text), number, std::chars_format::fixed).ptr};
  }
  return {text, std::to_chars(text, std::end(text), number).ptr};
}

inline std::string rounded(double number, int digits) {
  char text[32];
  return {text,
          std::to_chars(text, std::end(text), number, std::chars_format::general, digits).ptr};
}

}  // namespace tessera::cli
