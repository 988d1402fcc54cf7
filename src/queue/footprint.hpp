#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace tessera {

// Charges a node's matrix to the budget: to the program while an object holds the node, and to
// pending work while only that reads it. Arrays that several nodes share count for each. Any thread
// may call any of these.
class Footprint {
 public:
  // A smaller matrix is not worth a write to the totals, which all threads share.
  static constexpr size_t least_counted = 4096;

  // Once, when the matrix is there.
  void set_bytes(size_t bytes) noexcept;

  // For another matrix. It has one holder, and nothing else refers to it.
  void resize(size_t bytes) noexcept;

  void add_holder() noexcept {
    if (!is_small_) change(holder);
  }

  void remove_holder() noexcept {
    if (!is_small_) change(-holder);
  }

  void add_reader() noexcept { change(reader); }

  // Returns the bytes that pending work no longer keeps alive.
  size_t remove_reader() noexcept;

  // It means nothing for a small matrix, whose holders are not counted.
  bool is_held() const { return has_holders(uses_); }
  bool has_readers() const { return uses_ >= reader; }

  size_t bytes() const { return (uses_ & sized) != 0 ? bytes_ : 0; }

 private:
  // The fields of `uses_`, which change together so that each byte is charged once.
  static constexpr uint64_t sized = 1;
  static constexpr uint64_t holder = 2;
  static constexpr uint64_t reader = uint64_t{1} << 40;

  static bool has_holders(uint64_t uses) { return uses % reader >= holder; }

  // Returns the change in what is charged to pending work.
  int64_t change(uint64_t step) noexcept;

  std::atomic<uint64_t> uses_ = 0;
  size_t bytes_ = 0;
  std::atomic<bool> is_small_ = false;
};

}  // namespace tessera
