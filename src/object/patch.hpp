#pragma once

#include "object/collection.hpp"

namespace tessera {

// If some work can change only a small part of a large object, runs it at once and
// writes that part, in place or to the log, at a cost that follows the part. Returns whether it
// did, in which case the work has been used up; otherwise it may have become a simpler equivalent.
// The work does not have the old value among its inputs.
bool try_to_patch(Collection& output, Work& work);

}  // namespace tessera
