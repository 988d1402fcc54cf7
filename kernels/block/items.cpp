#include "kernels/block/items.hpp"

#include <bit>

#include "kernels/kernel_set.hpp"

namespace tessera {

namespace {

bool is_word(size_t item_size) {
  return item_size <= sizeof(uint64_t) && std::has_single_bit(item_size);
}

}  // namespace

void blend(void* to, const uint8_t* flags, const void* yes, const void* no, size_t item_size,
           size_t n) {
  if (is_word(item_size))
    return usual_loops().blend[std::countr_zero(item_size)](to, flags, yes, no, n);

  for (size_t k = 0; k < n; ++k) {
    const void* side = flags[k] != 0 ? yes : no;
    move_item(item_at(to, k, item_size), item_at(side, k, item_size), item_size);
  }
}

void fill(void* to, const void* item, size_t item_size, size_t n) {
  if (n == 0) return;
  if (is_word(item_size)) return usual_loops().fill[std::countr_zero(item_size)](to, item, n);

  for (size_t k = 0; k < n; ++k) move_item(item_at(to, k, item_size), item, item_size);
}

}  // namespace tessera
