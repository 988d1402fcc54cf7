// Seeded programs whose objects take megabytes, and come and go, so that the order in which work
// runs decides how much memory they need. They read seldom, and repeat products until forms pay.
#pragma once

#include <cstdint>
#include <vector>

namespace support::plain {

// Gives all that it reads. Every sum is exact, so that is the same however the library runs it.
// A call that fails ends the test.
std::vector<double> run_hungry_program(uint64_t seed);

}  // namespace support::plain
