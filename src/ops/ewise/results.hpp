#pragma once

// Building a step of a formula.

#include "ops/ewise/formula.hpp"
#include "storage/layouts.hpp"
#include "storage/sole.hpp"

namespace tessera {

// Its entries as a matrix, in whatever layout they fall into.
Matrix build(const Formula& formula, Term result);

// The same in an allowed layout.
Matrix build(const Formula& formula, Term result, Layouts allowed, const Spares& spare);

}  // namespace tessera
