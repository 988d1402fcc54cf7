// Operands that the library's choices turn on: numbers of entries either side of its thresholds,
// the structures of real graphs, and values that can or cannot be narrowed.

#pragma once

#include "programs/writer.hpp"

namespace programs {

// In any order, and perhaps with repeats.
using Pattern = std::vector<model::Position>;

// Whether the functions below take that shape: it has places, and is not huge.
bool takes_patterns(Shape shape);

// From one entry to as many as the shape or the program allows.
Pattern any_pattern(Writer& writer, Shape shape);

// That many places, or somewhat fewer, in a band, in blocks, around hubs and so on.
Pattern structured_pattern(Writer& writer, Shape shape, Index count);

// Every place, but perhaps for some whole rows.
Pattern dense_pattern(Writer& writer, Shape shape);

model::Entries with_values(Writer& writer, Type type, const Pattern& pattern);

// One that does not fit in a byte or, if the type is wide enough, in 32 bits.
Value wide_value(Writer& writer, Type type);

}  // namespace programs
