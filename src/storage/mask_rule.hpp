#pragma once

namespace tessera {

// The places where an operation may write: those of a mask's entries, or all the others.
struct MaskRule {
  bool structural = false;  // otherwise only the entries that are true count
  bool complement = false;
};

}  // namespace tessera
