#pragma once

// Fusing an operation into its reader doubles the work if the program reads its result after all.
// Once that has happened, pairs of the same kind are no longer fused.

#include "queue/fusion_rules.hpp"

namespace tessera {

// A number for a kind of pair. A null reader is a reduce to a scalar.
size_t pair_kind(const Producer& producer, const Operation* reader);

bool was_read_after_fusing(size_t kind);
void note_read_after_fusing(size_t kind);
void forget_fusion_history();

}  // namespace tessera
