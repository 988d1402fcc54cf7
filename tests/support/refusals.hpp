// Checks on a call that must fail.

#pragma once

#include "support/library.hpp"

namespace support {

// That the latest call gave this code, and a text with each of the facts.
inline void expect_refusal(GrB_Info code, GrB_Info info, const std::vector<std::string>& facts,
                           const char* file = __builtin_FILE(), int line = __builtin_LINE()) {
  const testing::ScopedTrace trace(file, line, "the call");
  ASSERT_EQ(info, code) << tessera_last_error();
  for (const std::string& fact : facts) EXPECT_TRUE(contains(tessera_last_error(), fact));
}

inline void expect_null(GrB_Info info, const char* file = __builtin_FILE(),
                        int line = __builtin_LINE()) {
  expect_refusal(GrB_NULL_POINTER, info, {"NULL"}, file, line);
}

}  // namespace support
