#pragma once

#include "algebra/value.hpp"
#include "kernels/block/binary.hpp"
#include "kernels/block/items.hpp"
#include "runtime/flags.hpp"

namespace tessera {

// Up to a block of sums, which take their terms side by side. With flags, the operator must be a
// built-in one, as it also runs on the lanes that have no term.
class RunningSums {
 public:
  RunningSums(const BinaryOp& add, size_t n)
      : add_(add), n_(n), rooms_{Block(add.z), Block(add.z), Block(add.z)} {}

  RunningSums(const RunningSums&) = delete;
  RunningSums& operator=(const RunningSums&) = delete;

  // A term for each sum, or for those that have a flag. Flags come with every call or with none.
  void add(const void* terms, const uint8_t* flags) {
    if (std::exchange(is_empty_, false)) return begin(terms, flags);

    const size_t size = add_.z->size;
    map(add_, next_, sums_, terms, n_);

    if (!has_all_) {
      blend(spare_, found_, next_, terms, size, n_);
      std::swap(next_, spare_);
      for (size_t k = 0, n = n_; k < n; ++k) found_[k] |= flags[k];
      has_all_ = count_set(found_, n_) == n_;
    }

    if (flags != nullptr) {
      blend(spare_, flags, next_, sums_, size, n_);
      std::swap(next_, spare_);
    }
    std::swap(sums_, next_);
  }

  // Until the first terms come, the other two hold nothing.
  bool is_empty() const { return is_empty_; }
  const std::byte* sums() const { return sums_; }
  const uint8_t* found() const { return found_; }

 private:
  void begin(const void* terms, const uint8_t* flags) {
    std::memcpy(sums_, terms, n_ * add_.z->size);
    has_all_ = flags == nullptr;
    if (has_all_) {
      std::memset(found_, 1, n_);
    } else {
      std::memcpy(found_, flags, n_);
    }
  }

  const BinaryOp& add_;
  size_t n_;
  bool is_empty_ = true;
  bool has_all_ = false;

  alignas(32) Block rooms_[3];
  std::byte* sums_ = rooms_[0].data();
  std::byte* next_ = rooms_[1].data();
  std::byte* spare_ = rooms_[2].data();
  uint8_t found_[block_size];
};

}  // namespace tessera
