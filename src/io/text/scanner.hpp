#pragma once

// The quick way through a line of plain numbers. Whatever it does not take is left to the careful
// way, so it never has to say what is wrong. It relies on the padding after a text.

#include <fast_float/fast_float.h>

#include <bit>
#include <cfloat>
#include <complex>
#include <cstring>

#include "io/text/text.hpp"

namespace tessera::io {

class Scanner {
 public:
  explicit Scanner(std::string_view lines) : next_(lines.data()), end_(next_ + lines.size()) {}

  // What has not been taken.
  std::string_view rest() const { return {next_, end_}; }

  void skip_blanks() {
    while (*next_ == ' ' || *next_ == '\t') ++next_;
  }

  bool take_blanks() {
    const char* start = next_;
    skip_blanks();
    return next_ != start;
  }

  bool take_letter(char letter) {
    if (*next_ != letter) return false;
    ++next_;
    return true;
  }

  bool take_line_end() {
    if (take_letter('\n')) return true;

    skip_blanks();
    if (!ends_line(*next_)) return false;
    if (take_letter('\r') && next_ == end_) return true;
    take_letter('\n');
    return true;
  }

  // Up to 18 digits, which cannot overflow.
  bool take(uint64_t& value) {
    constexpr ptrdiff_t most_digits = 18;
    const char* start = next_;
    value = 0;

    if constexpr (std::endian::native == std::endian::little) {
      if (take_leading_digits(value)) return next_ != start;
    }
    for (; *next_ >= '0' && *next_ <= '9'; ++next_) value = 10 * value + (*next_ - '0');
    return next_ != start && next_ - start <= most_digits;
  }

  bool take(int64_t& value) {
    const bool is_negative = take_letter('-');
    uint64_t size = 0;
    if (!take(size)) return false;

    value = is_negative ? -static_cast<int64_t>(size) : static_cast<int64_t>(size);
    return true;
  }

  bool take(double& value) {
    const auto [stop, error] = fast_float::from_chars(next_, end_, value);
    next_ = stop;
    return error == std::errc() && std::abs(value) <= DBL_MAX;
  }

  bool take(std::complex<double>& value) {
    double real = 0;
    double imaginary = 0;
    if (!take(real) || !take_blanks() || !take(imaginary)) return false;

    value = {real, imaginary};
    return true;
  }

 private:
  // Takes up to eight in one word, without a branch for each. Returns whether the digits end there.
  bool take_leading_digits(uint64_t& value) {
    constexpr uint64_t each_byte = 0x0101010101010101;
    uint64_t word = 0;
    std::memcpy(&word, next_, sizeof word);

    word ^= '0' * each_byte;
    const uint64_t others = ((word + 0x76 * each_byte) | word) & 0x80 * each_byte;
    const int digits = std::countr_zero(others) / 8;
    if (digits == 0) return true;

    // Neighbours are joined in pairs, fours and eights.
    word <<= 64 - 8 * digits;
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
    value = (word * 10000 + (word >> 32)) & 0xFFFFFFFF;

    next_ += digits;
    return digits < 8;
  }

  const char* next_;
  const char* end_;
};

// Stands for the values of a pattern.
struct NoValue {};

}  // namespace tessera::io
