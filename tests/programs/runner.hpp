// Runs a program on a library.

#pragma once

#include "programs/implementation.hpp"

namespace programs {

// Gives "" if every call succeeds and every read gives the model's answer, down to the sign of a
// zero. Otherwise it describes the first fault, followed by the calls up to it.
std::string first_fault(const Program& program, Implementation& library);

// Gives every status and every byte that the program reads, without asking the model.
std::string transcript(const Program& program, Implementation& library);

// If TESSERA_TEST_TRACE is set, each call is printed before it is made, which locates a crash. This
// prints a heading for them.
void trace(uint64_t seed, const std::string& circumstances);

}  // namespace programs
