#pragma once

// The fields of one line of an edge list.

#include <array>
#include <optional>
#include <string_view>

namespace tessera::io {

// As a separator, it stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

// Without the blanks and the quotes around each. Empty ones at the end of the line are left out.
struct Fields {
  static constexpr size_t capacity = 64;  // further ones are counted, but not kept

  size_t count = 0;
  bool has_bad_quote = false;

  std::string_view operator[](size_t k) const {
    if (k >= std::min(count, capacity)) return "";
    return {places[k].begin, places[k].end};
  }

  struct Place {
    const char* begin;
    const char* end;
  };
  std::array<Place, capacity> places;
};

// A # or % after a blank starts a comment, if a blank follows it too.
Fields split_fields(std::string_view line, char separator);

// Whether it starts with #, % or //.
bool is_comment(std::string_view line);

// Whether it is neither a comment nor an empty row, which may have separators.
bool has_fields(std::string_view line);

// The separator that one line suggests.
char likely_separator(std::string_view line);

// A number whose decimal mark may be a comma.
std::optional<double> parse_weight(std::string_view field);

}  // namespace tessera::io
