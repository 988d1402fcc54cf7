#include "runtime/budget.hpp"

#include <algorithm>
#include <utility>

#include "runtime/topology.hpp"

namespace tessera {
namespace {

thread_local Thrift own_thrift = Thrift::none;

}  // namespace

size_t budget_bytes() {
  const size_t memory = topology().memory_bytes;
  return (memory - std::min(memory, bytes_of(Holder::program))) / 4;
}

Thrift thrift() noexcept {
  return own_thrift;
}

ScopedThrift::ScopedThrift(Thrift level) noexcept : outer_(std::exchange(own_thrift, level)) {}

ScopedThrift::~ScopedThrift() {
  own_thrift = outer_;
}

}  // namespace tessera
