#pragma once

#include <optional>

#include "storage/matrix.hpp"

namespace tessera {

// The places where an operation may write: those in a pattern, or those outside it.
struct Mask {
  std::optional<View> places;  // none: every place
  bool complement = false;

  Mask flipped() const {
    return {places ? std::optional(places->flipped()) : std::nullopt, complement};
  }
};

// Of a valued mask, only the entries that are true count.
Mask make_mask(const View& M, bool structural, bool complement);

// The entries of A that are in a pattern of the same shape, or with `complement` those that are
// not.
Matrix restrict_to(const Matrix& A, const Pattern& places, bool complement);

}  // namespace tessera
