#pragma once

#include "case.hpp"

namespace bench {

// Runs the case once on Tessera, and reads from the explanation which methods applied to its
// products, at what modelled milliseconds, and which were chosen.
std::string methods_offered(Case& measured);

}  // namespace bench
