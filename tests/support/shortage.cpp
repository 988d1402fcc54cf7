#include "support/shortage.hpp"

namespace support {

void Shortage::survive(const std::function<GrB_Info()>& call, const std::function<void()>& check) {
  if (has_struck_) return must(call());

  const heap::Meter meter;
  heap::refuse_after(requests_left_, refusal_);
  const GrB_Info info = call();
  has_struck_ = heap::relent();
  requests_left_ -= meter.requests();
  if (info == GrB_SUCCESS) return;

  ASSERT_EQ(info, GrB_OUT_OF_MEMORY) << tessera_last_error();
  ASSERT_TRUE(has_struck_) << tessera_last_error();
  EXPECT_TRUE(contains(tessera_last_error(), "memory"));
  check();
  must(call());
}

void fail_each_allocation(heap::Refusal refusal, const std::function<void(Shortage&)>& program,
                          Allocates allocates) {
  constexpr int64_t most_requests = 2000;
  const int64_t blocks = heap::live_blocks();

  for (int64_t granted = 0; granted < most_requests; ++granted) {
    Shortage shortage(granted, refusal);
    program(shortage);

    EXPECT_EQ(heap::live_blocks(), blocks) << "blocks were leaked";
    ASSERT_FALSE(testing::Test::HasFailure()) << "that was with request " << granted << " refused";
    if (shortage.has_struck()) continue;

    EXPECT_TRUE(granted > 0 || allocates == Allocates::perhaps)
        << "the calls never used the allocator";
    return;
  }
  ADD_FAILURE() << "small calls made over " << most_requests << " requests";
}

void fail_each_allocation(const std::function<void(Shortage&)>& program) {
  fail_each_allocation(heap::Refusal::for_good, program);
  fail_each_allocation(heap::Refusal::once, program);
}

}  // namespace support
