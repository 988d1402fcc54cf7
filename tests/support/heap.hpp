// An allocator for GxB_init that counts what the library takes, and refuses it on request.

#pragma once

#include <cstdint>

#include "support/library.hpp"

namespace support {
namespace heap {

GrB_Info init(GrB_Mode mode);

int64_t live_blocks();
int64_t live_bytes();

// Counts from the moment that it is made. Only the latest one knows its peak.
class Meter {
 public:
  Meter();

  int64_t requests() const;
  int64_t allocated() const;  // bytes, whether or not they were freed again
  int64_t held() const;       // the growth of the live bytes
  int64_t peak() const;       // the most that held() has been

 private:
  int64_t requests_;
  int64_t allocated_;
  int64_t live_;
};

enum class Refusal { for_good, once };

// Grants that many requests, and refuses the next.
void refuse_after(int64_t requests, Refusal refusal);

// Refuses whatever would take the live bytes above this.
void refuse_above(int64_t bytes);

// Ends both. Gives whether any request was refused.
bool relent();

}  // namespace heap

// Runs a test on that allocator, in non-blocking mode, and checks that it leaks nothing.
class Metered : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;
};

// The same in the modes of InEachMode.
class MeteredInEachMode : public Metered, public testing::WithParamInterface<std::string> {
 protected:
  void SetUp() override;

  static bool is_deferred() { return GetParam().starts_with("deferred"); }
  static bool has_threads() { return GetParam().ends_with("threads"); }
};

}  // namespace support
