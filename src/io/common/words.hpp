#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace tessera::io {

inline bool is_blank(char letter) {
  return letter == ' ' || letter == '\t' || letter == '\f' || letter == '\v';
}

inline bool is_digits(std::string_view word) {
  return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

std::string_view trimmed(std::string_view text);

// Takes the first blank-separated word off `text`. It is empty if there is none.
std::string_view take_word(std::string_view& text);

bool equal_ignoring_case(std::string_view word, std::string_view lower_case);
bool ends_ignoring_case(std::string_view text, std::string_view lower_case);

// Each gives nothing unless the whole word is a number within the type's range.
std::optional<uint64_t> parse_count(std::string_view word);
std::optional<double> parse_real(std::string_view word);  // also 1.0D+00, inf and nan

// Also 3.0 and 1e3. It is built for int64_t and uint64_t.
template <class Integer>
std::optional<Integer> parse_whole(std::string_view word);

// Nothing unless it is whole, and so small that it cannot have been rounded from another integer.
std::optional<int64_t> as_integer(double real);

// A word as a message shows it: in quotes, cut short, and with unprintable bytes replaced.
class Quoted {
 public:
  explicit Quoted(std::string_view word);

  const char* text() const { return text_.data(); }

 private:
  std::array<char, 48> text_{};
};

}  // namespace tessera::io
