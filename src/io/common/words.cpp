#include "io/common/words.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

namespace tessera::io {
namespace {

// Unlike std::tolower, this does not depend on the host program's locale.
char to_lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

std::string_view without_plus(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  return word;
}

template <class Integer>
std::optional<Integer> parse_digits(std::string_view word) {
  Integer value = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

std::optional<double> parse_decimal(std::string_view word) {
  double value = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = fast_float::from_chars(word.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;

  const bool overflowed = std::isinf(value) && word.find_first_of("iI") == std::string_view::npos;
  if (overflowed) return std::nullopt;
  return value;
}

// Fortran writes the exponent of a double with a D.
std::optional<double> parse_fortran_decimal(std::string_view word) {
  std::array<char, 128> respelled{};
  const size_t exponent = word.find_first_of("dD");
  if (exponent == std::string_view::npos || word.size() > respelled.size()) return std::nullopt;

  word.copy(respelled.data(), word.size());
  respelled[exponent] = 'e';
  return parse_decimal({respelled.data(), word.size()});
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string_view take_word(std::string_view& text) {
  size_t start = 0;
  while (start < text.size() && is_blank(text[start])) ++start;
  size_t end = start;
  while (end < text.size() && !is_blank(text[end])) ++end;

  const std::string_view word = text.substr(start, end - start);
  text.remove_prefix(end);
  return word;
}

bool equal_ignoring_case(std::string_view word, std::string_view lower_case) {
  return std::ranges::equal(word, lower_case, {}, to_lower);
}

bool ends_ignoring_case(std::string_view text, std::string_view lower_case) {
  return text.size() >= lower_case.size() &&
         equal_ignoring_case(text.substr(text.size() - lower_case.size()), lower_case);
}

std::optional<uint64_t> parse_count(std::string_view word) {
  return parse_digits<uint64_t>(without_plus(word));
}

std::optional<int64_t> as_integer(double real) {
  if (real != std::trunc(real) || std::abs(real) >= 0x1p53) return std::nullopt;
  return static_cast<int64_t>(real);
}

template <class Integer>
std::optional<Integer> parse_whole(std::string_view word) {
  if (const auto value = parse_digits<Integer>(without_plus(word))) return value;

  const auto real = parse_real(word);
  const auto whole = real ? as_integer(*real) : std::nullopt;
  if (!whole || !std::in_range<Integer>(*whole)) return std::nullopt;
  return static_cast<Integer>(*whole);
}

template std::optional<int64_t> parse_whole(std::string_view);
template std::optional<uint64_t> parse_whole(std::string_view);

std::optional<double> parse_real(std::string_view word) {
  word = without_plus(word);
  if (const auto value = parse_decimal(word)) return value;
  return parse_fortran_decimal(word);
}

Quoted::Quoted(std::string_view word) {
  constexpr std::string_view cut_ending = "...'";
  const size_t shown = std::min(word.size(), text_.size() - cut_ending.size() - 2);

  text_[0] = '\'';
  for (size_t k = 0; k < shown; ++k) {
    text_[k + 1] = word[k] >= ' ' && word[k] <= '~' ? word[k] : '?';
  }

  const std::string_view ending = shown < word.size() ? cut_ending : "'";
  ending.copy(&text_[shown + 1], ending.size());
}

}  // namespace tessera::io
