#pragma once

#include "runtime/threads.hpp"
#include "storage/index_array.hpp"

namespace tessera {

// item(k) for each k up to `size`.
template <class Item>
IndexArray tabulate(Index size, Index largest, const Item& item) {
  IndexArray array(size, largest);
  parallel_for(size, [&](Range range) {
    for (Index k = range.begin; k < range.end; ++k) array.set(k, item(k));
  });
  return array;
}

}  // namespace tessera
