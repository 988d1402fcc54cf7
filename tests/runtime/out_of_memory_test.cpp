// Any allocation of any operation may fail: the call says so, nothing is lost or leaked, and a
// retry gives what the call gives with memory to spare.

#include "support/operands.hpp"
#include "support/shortage.hpp"

namespace support::plain {
namespace {

struct Case {
  const Operation& operation;
  const Look& look;
  const Manner& manner;
  Operators op = {};
};

void fail_each_allocation_of(const Case& c, heap::Refusal refusal) {
  SCOPED_TRACE(std::string(c.operation.name) + ", " + c.manner.name + ", " + name_of(c.look));
  const auto call_on = [&](const Operands& operands) {
    Arguments arguments = operands.arguments;
    arguments.op = c.op;
    return c.operation.call(arguments);
  };

  const Tuples expected = [&] {
    const Operands spared(c.operation, c.look, c.manner);
    must(call_on(spared));
    return tuples_of(spared.objects[0]);
  }();

  const auto program = [&](Shortage& shortage) {
    const Operands x(c.operation, c.look, c.manner);
    const GrB_Matrix C = x.objects[0];
    shortage.survive([&] { return call_on(x); }, [&] { EXPECT_TRUE(has(C, x.entries(0))); });
    shortage.survive([&] { return GrB_Matrix_wait(C, GrB_MATERIALIZE); });

    EXPECT_TRUE(has(C, expected));
    for (size_t role = 1; role < roles.size(); ++role) {
      const GrB_Matrix input = x.objects[role];
      if (input == nullptr) continue;
      EXPECT_TRUE(has(input, x.entries(role))) << role_names[role];
    }
  };
  fail_each_allocation(refusal, program, Allocates::perhaps);
}

class OutOfMemory : public MeteredInEachMode {
 protected:
  // Takes every `step`-th combination of operation, manner and look, or fewer with threads. Steps
  // are prime to the lengths of the lists, so that all of each list gets its turn.
  static void fail_each_operation(size_t step, const Operators& op = {}) {
    if (has_threads()) step *= 11;
    const bool is_user_defined = op.binary != Operators().binary;

    size_t ordinal = is_deferred() ? 1 : 0;
    for (const Operation& operation : operations()) {
      if (is_user_defined && operation.needs_predefined_operator()) continue;

      for (const Manner& manner : each_manner()) {
        for (const Look& look : each_look()) {
          if (++ordinal % step != 0 || HasFailure()) continue;

          const bool is_once = ordinal / step % 2 == 0;
          fail_each_allocation_of({operation, look, manner, op},
                                  is_once ? heap::Refusal::once : heap::Refusal::for_good);
        }
      }
    }
  }
};

INSTANTIATE_TEST_SUITE_P(, OutOfMemory, shortage_modes(), parameter_name);

TEST_P(OutOfMemory, InEachOperationMannerAndLayout) {
  fail_each_operation(3);
  EXPECT_GT(counter("repeated_calls"), 100U);
  EXPECT_GT(counter("overwrites"), 0U);
  EXPECT_GT(counter("merges"), 0U);
  EXPECT_EQ(counter("deferred") > 0, is_deferred());
  EXPECT_EQ(counter("parallel_regions") > 0, has_threads());
}

TEST_P(OutOfMemory, InPatches) {
  force({{"patch", "always"}});
  fail_each_operation(8);
  EXPECT_GT(counter("patches"), 0U);
}

TEST_P(OutOfMemory, WhileDerivedFormsAreKept) {
  force({{"keep", "always"}});
  fail_each_operation(12);
  EXPECT_GT(counter("forms_dropped"), 0U);
}

TEST_P(OutOfMemory, WithUserOperators) {
  const UserOperators user(GrB_FP64);
  fail_each_operation(12, user.handles());
}

}  // namespace
}  // namespace support::plain
