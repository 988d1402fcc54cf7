#include "queue/history.hpp"

#include <array>
#include <atomic>

namespace tessera {
namespace {

// A prime. Kinds that share a number cost each other only some fusing.
constexpr size_t kinds = 8191;

std::array<std::atomic<bool>, kinds> read_after_fusing;

}  // namespace

size_t pair_kind(const Producer& producer, const Operation* reader) {
  const size_t first = (producer.operation.signature() * 2 + producer.is_masked) % kinds;
  return (first * 31 + (reader != nullptr ? reader->signature() % kinds + 1 : 0)) % kinds;
}

bool was_read_after_fusing(size_t kind) {
  return read_after_fusing[kind];
}

void note_read_after_fusing(size_t kind) {
  if (!read_after_fusing[kind]) read_after_fusing[kind] = true;
}

void forget_fusion_history() {
  for (auto& flag : read_after_fusing) flag.store(false, std::memory_order_relaxed);
}

}  // namespace tessera
