#pragma once

#include <array>

#include "storage/pattern.hpp"

namespace tessera {

class Selection;

// The places that a pass walks.
struct Domain {
  // Which of its positions one of the patterns that it was made of has.
  struct Share {
    PatternPtr pattern;
    std::shared_ptr<const Selection> positions;
  };

  PatternPtr pattern;
  std::array<Share, 2> shares = {};

  // Null for any other pattern.
  const Selection* share_of(const Pattern& part) const {
    for (const Share& share : shares) {
      if (share.pattern.get() == &part) return share.positions.get();
    }
    return nullptr;
  }
};

// The places where either of two compressed patterns has an entry: one of the two, if it has all.
Domain unite(const PatternPtr& A, const PatternPtr& B);

}  // namespace tessera
