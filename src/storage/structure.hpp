#pragma once

// What the shape of a pattern's entries allows. Each look ends at the first entry that refutes it.

#include "storage/pattern.hpp"

namespace tessera {

// Whether it is square and compressed, with entries on its diagonal alone. It is remembered.
bool is_diagonal(const Pattern& pattern);

// Whether each row of a bitmap has every entry or none.
bool has_whole_rows(const Pattern& bitmap);

}  // namespace tessera
