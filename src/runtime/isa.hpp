#pragma once

#include "runtime/settings.hpp"

namespace tessera {

// For each kind of processor, from the most widely available to the fastest.
enum class Isa { generic, avx2, avx512, power10, neon };

inline constexpr int isa_count = 5;

bool cpu_supports(Isa isa);
Isa best_isa();

// Whether it has VP2INTERSECT; and whether that beats comparing small blocks, as on Zen 5. Intel's
// takes some 40 cycles.
bool cpu_intersects();
bool cpu_intersects_quickly();

// The one the user forced, or else the best.
inline Isa active_isa() {
  static const Isa best = best_isa();
  return forced<Isa>(Setting::isa).value_or(best);
}

const char* isa_name(Isa isa);

}  // namespace tessera
