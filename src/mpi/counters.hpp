#pragma once

#include <cstdint>

namespace tessera::mpi {

// tessera_mpi.h says what each counts.
enum class Counter {
  bytes_sent,
  messages,
  agreements,
  summa_products,
  layered_products,
  stationary_products,
  sampled_products,
  fused_products,
  summa_stages,
  sent_masks,
};

void count(Counter counter, uint64_t times = 1) noexcept;
void reset_counters() noexcept;

// Fails if there is none of that name.
uint64_t counter_named(const char* name);

// On rank 0, if the core library explains its own choices.
[[gnu::format(printf, 1, 2)]] void explain(const char* format, ...);

}  // namespace tessera::mpi
