#include "queue/fusion.hpp"

#include <array>
#include <atomic>

#include "runtime/settings.hpp"

namespace tessera {
namespace {

constexpr size_t opcodes = static_cast<size_t>(Opcode::user) + 1;

// For each pair of operators, a bit for each result type with and without a mask.
std::array<std::atomic<uint32_t>, opcodes * opcodes> read_after_fusing;

std::atomic<uint32_t>& word_of(const Operation& product) {
  const Semiring& semiring = std::get<Multiply>(product.computation).semiring;
  return read_after_fusing[static_cast<size_t>(semiring.add.code) * opcodes +
                           static_cast<size_t>(semiring.multiply.code)];
}

uint32_t bit_of(const Operation& product, bool masked) {
  return (masked ? 2U : 1U) << (2 * static_cast<unsigned>(product.write_back.type->code));
}

}  // namespace

bool should_fuse(const Operation& product, bool masked) {
  if (const auto when = forced<When>(Setting::fuse)) return when == When::always;
  return (word_of(product) & bit_of(product, masked)) == 0;
}

void note_read_after_fusing(const Operation& product, bool masked) {
  word_of(product) |= bit_of(product, masked);
}

void forget_fusion_history() {
  for (auto& word : read_after_fusing) word = 0;
}

}  // namespace tessera
