#pragma once

#include "object/collection.hpp"

namespace tessera {

// An object that an operation reads, or the transpose of what the object stores.
struct Source {
  Collection* object;
  bool transposed;
};

// The present values of an operation's sources. Where one has unmerged updates and only a small
// part of it will be read, that part stands in for it, so that a small step never pays for a merge.
Arguments<Input> capture(const Operation& operation, const Arguments<Source>& sources);

}  // namespace tessera
