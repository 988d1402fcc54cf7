#pragma once

#include "storage/matrix.hpp"

namespace tessera {

// Reads up to block_size values at a time, cast to the type that an operator wants. What it returns
// lasts until the next read. One for each thread.
class BlockReader {
 public:
  // With `wanted` false the values are not read, and the blocks hold nothing in particular.
  BlockReader(const Values& values, const Type* as, bool wanted = true)
      : raw_(values.type), converted_(as), values_(values), ready_(!wanted || values.iso) {
    if (wanted && values.iso) {
      fill(converted_.data(), Value(as, values.at(0), values.type).data(), as->size, block_size);
    }
  }

  const void* range(Index first, size_t n) {
    return ready_ ? converted_.data() : converted(values_.at(first), n);
  }

  // One value, n times over.
  const void* repeated(Index position, size_t n) {
    if (ready_) return converted_.data();

    const Value value(converted_.type(), values_.at(position), values_.type);
    fill(converted_.data(), value.data(), value.type()->size, n);
    return converted_.data();
  }

  template <class Position>
  const void* at(const Position* entries, size_t n) {
    if (ready_) return converted_.data();

    gather(raw_.data(), values_.data.data(), values_.type->size, entries, n);
    return converted(raw_.data(), n);
  }

 private:
  const void* converted(const void* values, size_t n) {
    if (converted_.type() == values_.type) return values;

    cast(converted_.data(), converted_.type(), values, values_.type, n);
    return converted_.data();
  }

  Block raw_;
  Block converted_;
  const Values& values_;
  bool ready_;  // every block is the same
};

}  // namespace tessera
