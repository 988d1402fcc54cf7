#include "kernels/block/sum.hpp"

#include <algorithm>

#include "kernels/block/binary.hpp"
#include "kernels/block/cast.hpp"
#include "kernels/block/items.hpp"

namespace tessera {

void Sum::add_uncast(const void* terms, size_t n) {
  if (n == 0) return;

  const size_t taken = total_ ? 0 : 1;
  if (!total_) total_.emplace(add_.z, terms, add_.z);
  fold(add_, total_->data(), item_at(terms, taken, add_.z->size), n - taken);
}

void Sum::add(const void* terms, const Type* type, size_t n) {
  if (type == add_.z) return add_uncast(terms, n);

  Block block(add_.z);
  for (size_t done = 0; done < n; done += block_size) {
    const size_t now = std::min(block_size, n - done);
    cast(block.data(), add_.z, item_at(terms, done, type->size), type, now);
    add_uncast(block.data(), now);
  }
}

void Sum::add(const Sum& other) {
  if (other.total_) add_uncast(other.total_->data(), 1);
}

void Sum::add_repeated(const Value& term, Index times) {
  Value power = term.as(add_.z);
  for (; times > 0; times /= 2) {
    if (times % 2 == 1) add_uncast(power.data(), 1);
    if (times > 1) fold(add_, power.data(), Value(power).data(), 1);
  }
}

}  // namespace tessera
