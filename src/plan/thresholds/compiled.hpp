#pragma once

// When the compiled tier has paid, in modelled nanoseconds. The benchmark's users group set them.

namespace tessera::threshold::compiled {

// What inlining saves on each call of a user's function.
inline constexpr double saving_per_call = 2.5;

// An operation that would save less does not even look for its loops.
inline constexpr double least_saving = 400;

inline constexpr double price_of_loading = 3e5;

// The cache is told of a loss in steps of this much.
inline constexpr double least_recorded_loss = 3e6;

// A compiler takes several times this, but what it builds serves later runs too.
inline constexpr double price_of_compiling = 3e7;

}  // namespace tessera::threshold::compiled
