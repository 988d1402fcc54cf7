#pragma once

// The texts that failures leave on an object.
//
// Any number of threads may read an object, fail, and ask for its text. So a text that has been
// lent to the client is neither changed nor freed until the object is next written, which only one
// thread may be doing. Of the others, only the latest is kept.

#include "api/handles.hpp"

namespace tessera {

void record_error(Header& object, const char* text) noexcept;

// The latest, or "".
const char* lend_error(Header& object) noexcept;

// Before a write. The latest text stays, but the next failure may free it.
void recall_errors(Header& object) noexcept;

void forget_errors(Header& object) noexcept;

}  // namespace tessera
