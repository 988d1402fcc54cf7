#pragma once

namespace tessera {

// From the most widely available to the fastest.
enum class Isa { generic, avx2, avx512 };

inline constexpr int isa_count = 3;

bool cpu_supports(Isa isa);
Isa best_isa();

// The one the user forced, or else the best.
Isa active_isa();

const char* isa_name(Isa isa);

}  // namespace tessera
