#pragma once

#include <iostream>

#include "support/library.hpp"

namespace support {

// For what is done once in a process. It starts afresh, with the environment of this moment.
inline void expect_in_new_process(const std::function<void()>& checks) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto run = [&] {
    const testing::TestResult& result =
        *testing::UnitTest::GetInstance()->current_test_info()->result();
    try {
      checks();
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what();
    }

    for (int part = 0; part < result.total_part_count(); ++part)
      std::cerr << result.GetTestPartResult(part);
    std::_Exit(result.Failed() ? 1 : 0);
  };
  EXPECT_EXIT(run(), testing::ExitedWithCode(0), "");
}

}  // namespace support
