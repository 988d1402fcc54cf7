#pragma once

#include "io/text/market_header.hpp"
#include "storage/matrix.hpp"

namespace tessera::io {

// The entries that are listed, without the triangle that a symmetry leaves out.
View read_market_entries(const Text& text, const MarketHeader& header);

// The first entry on each side of the diagonal, in a file that has values and a symmetry.
struct Sides {
  const char* lower = nullptr;
  const char* upper = nullptr;
};

struct Excerpt {
  View entries;
  Index count;  // of the lines that list one
  Sides sides;
};

// The same of a body that lacks the first so many entries, and perhaps the last.
Excerpt read_market_excerpt(const Text& text, const MarketHeader& header, Index entries_before);

Index count_market_entries(std::string_view lines);

}  // namespace tessera::io
