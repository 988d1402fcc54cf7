#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace tessera::io {

// Takes the first blank-separated word off `text`. It is empty if there is none.
std::string_view take_word(std::string_view& text);

bool equal_ignoring_case(std::string_view word, std::string_view lower_case);

// Each gives nothing unless the whole word is a number within the type's range.
std::optional<uint64_t> parse_count(std::string_view word);
std::optional<int64_t> parse_integer(std::string_view word);  // also 3.0 and 1e3
std::optional<double> parse_real(std::string_view word);      // also 1.0D+00, inf and nan

// A word as a message shows it: in quotes, cut short, and with unprintable bytes replaced.
class Quoted {
 public:
  explicit Quoted(std::string_view word);

  const char* text() const { return text_.data(); }

 private:
  std::array<char, 48> text_{};
};

}  // namespace tessera::io
