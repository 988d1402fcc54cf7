#pragma once

#include <optional>
#include <string_view>

#include "io/text/entries.hpp"

namespace tessera::io {

// Which fields of a line count, from 0.
struct Columns {
  size_t tail = 0;
  size_t head = 1;
  std::optional<size_t> weight;
};

// What settles a doubt about an edge list. tessera.h describes them.
struct ReadOptions {
  std::optional<bool> has_header;
  std::optional<Columns> columns;
  bool names_are_text = false;
  Repeats repeats = Repeats::must_agree;
};

// From words such as "header=no repeats=min".
ReadOptions parse_read_options(std::string_view text);

}  // namespace tessera::io
