#include "runtime/counters.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>

#include "runtime/error.hpp"
#include "runtime/memory.hpp"
#include "runtime/stripes.hpp"

namespace tessera {
namespace {

// In the order of Counter.
constexpr std::array names = {
    "deferred",
    "dropped",
    "fused",
    "products",
    "patches",
    "overwrites",
    "merges",
    "forms_dropped",
    "early_runs",
    "repeated_calls",
    "transposes",
    "symmetry_checks",
    "parallel_regions",
    "interleaved_arrays",
    "pinned_threads",
    "saxpy_products",
    "dot_products",
    "symmetric_products",
    "general_products",
    "narrowed_products",
    "bit_row_products",
    "strip_products",
    "kernels_compiled",
    "kernels_loaded",
    "compiled_runs",
    "scanned_pairs",
    "searched_pairs",
    "merged_pairs",
    "intersected_pairs",
    "swapped_pairs",
    "marker_resets",
    "row_products",
    "dense_rows",
    "hashed_rows",
    "probed_rows",
    "merged_rows",
    "pushes",
    "pulls",
    "dense_pushes",
    "hashed_pushes",
    "sorted_pushes",
    "csr_products",
    "packed_products",
    "packs",
    "vector_terms",
    "streamed_bytes",
    "dense_products",
    "blocked_products",
    "blockings",
    "slices",
    "sampled_products",
    "fused_samples",
    "filled_products",
    "diagonal_products",
    "outer_products",
    "gathered_products",
    "renumbered_products",
    "renumberings",
    "slab_products",
    "slab_cuts",
    "streamed_tiles",
    "lines_searched",
    "visited_edges",
    "priority_levels",
    "stolen_chunks",
    "level_merges",
    "level_unmerges",
    "device_operations",
    "device_fallbacks",
    "device_uploads",
    "device_downloads",
    "device_kernels",
    "device_items",
    "device_pushes",
    "device_pulls",
    "device_patches",
    "device_transposes",
    "device_splits",
    "device_shared_sums",
    "device_programs_built",
    "device_programs_loaded",
};

struct alignas(cache_line) Stripe {
  std::array<std::atomic<uint64_t>, names.size()> totals;
};

std::array<Stripe, stripe_count> stripes;

}  // namespace

void count(Counter counter, uint64_t events) noexcept {
  if (events == 0) return;
  stripes[own_stripe()].totals[static_cast<size_t>(counter)].fetch_add(events,
                                                                       std::memory_order_relaxed);
}

uint64_t read_counter(const char* name) {
  const auto is_named = [=](const char* own) { return std::strcmp(name, own) == 0; };
  const size_t counter = std::ranges::find_if(names, is_named) - names.begin();
  if (counter == names.size()) fail(GrB_INVALID_VALUE, "there is no counter named \"%s\"", name);

  uint64_t total = 0;
  for (const Stripe& stripe : stripes) total += stripe.totals[counter];
  return total;
}

void reset_counters() noexcept {
  for (Stripe& stripe : stripes) {
    for (auto& total : stripe.totals) {
      if (total != 0) total = 0;
    }
  }
}

}  // namespace tessera
