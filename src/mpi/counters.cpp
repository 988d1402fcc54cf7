#include "mpi/counters.hpp"

#include <algorithm>

#include "mpi/agreement.hpp"

namespace tessera::mpi {
namespace {

constexpr std::string_view names[] = {"bytes_sent",       "messages",         "agreements",
                                      "summa_products",   "layered_products", "stationary_products",
                                      "sampled_products", "fused_products",   "summa_stages",
                                      "sent_masks"};

std::array<uint64_t, std::size(names)> counts = {};

}  // namespace

void count(Counter counter, uint64_t times) noexcept {
  counts[static_cast<size_t>(counter)] += times;
}

void reset_counters() noexcept {
  counts = {};
}

uint64_t counter_named(const char* name) {
  const auto* found = std::ranges::find(names, name);
  if (found == std::end(names)) fail(GrB_INVALID_VALUE, "there is no counter '%.64s'", name);
  return counts[found - names];
}

void explain(const char* format, ...) {
  int32_t is_wanted = 0;
  if (world().rank == 0) GrB_Global_get_INT32(GrB_GLOBAL, &is_wanted, GxB_BURBLE);
  if (is_wanted == 0) return;

  char text[256];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  std::fprintf(stderr, "tessera: mpi: %s\n", text);
}

}  // namespace tessera::mpi
