#pragma once

#include "io/market_header.hpp"
#include "storage/matrix.hpp"

namespace tessera::io {

// The entries that are listed, without the triangle that a symmetry leaves out.
View read_market_entries(const Text& text, const MarketHeader& header);

}  // namespace tessera::io
