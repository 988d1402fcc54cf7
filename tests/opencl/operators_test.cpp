// Each operator and each cast does on a device what it does on the CPU.

#include "opencl/on_device.hpp"
#include "support/random.hpp"

namespace support {
namespace {

constexpr Index size = 12;

// Each takes long to build, so a seed picks a few unless all are asked for.
template <class Items>
Items sample_of(const Items& all, size_t count) {
  if (std::getenv("TESSERA_TEST_THOROUGH") != nullptr) return all;

  Random random(1);
  Items some;
  while (some.size() < count) some.push_back(all[random.below(all.size())]);
  return some;
}

class DeviceOperators : public OnDevice {
 protected:
  static Matrix extremes(Random& random, Type type) {
    return make_matrix(random.matrix(type, size, size, 0.9, Values::extreme));
  }

  template <class Call>
  static void expect_same(Type type, const Call& call) {
    model::Entries results[2];
    for (const bool offloads : {false, true}) {
      force({{"offload", offloads ? "always" : "never"}});
      const Matrix C = empty_matrix(type, size, size);
      must(call(C));
      results[offloads] = extract_tuples(C, type);
    }
    EXPECT_TRUE(same_entries(results[1], results[0]));
  }
};

TEST_F(DeviceOperators, EveryCastIsTheCpus) {
  Random random(1);
  const auto types = static_cast<int>(Type::fc64) + 1;
  for (int from = 0; from < types; ++from) {
    const Matrix A = extremes(random, static_cast<Type>(from));
    for (int to = 0; to < types; ++to) {
      SCOPED_TRACE(name_of(static_cast<Type>(from)) + " to " + name_of(static_cast<Type>(to)));
      expect_same(static_cast<Type>(to),
                  [&](GrB_Matrix C) { return GrB_transpose(C, nullptr, nullptr, A, nullptr); });
    }
  }
  EXPECT_EQ(counter("device_operations"), static_cast<uint64_t>(types * types));
}

TEST_F(DeviceOperators, BinaryOnesAreTheCpus) {
  Random random(2);
  for (const NamedBinaryOp& op : sample_of(binary_ops(), 8)) {
    SCOPED_TRACE(op.name);
    const Matrix A = extremes(random, op.meaning.xtype);
    const Matrix B = extremes(random, op.meaning.ytype);
    expect_same(op.meaning.ztype, [&](GrB_Matrix C) {
      return GrB_Matrix_eWiseMult_BinaryOp(C, nullptr, nullptr, op.handle, A, B, nullptr);
    });
  }
  EXPECT_GT(counter("device_operations"), 0U);
}

TEST_F(DeviceOperators, UnaryOnesAreTheCpus) {
  Random random(3);
  for (const NamedUnaryOp& op : sample_of(unary_ops(), 4)) {
    SCOPED_TRACE(op.name);
    const Matrix A = extremes(random, op.meaning.xtype);
    expect_same(op.meaning.ztype, [&](GrB_Matrix C) {
      return GrB_Matrix_apply(C, nullptr, nullptr, op.handle, A, nullptr);
    });
  }
  EXPECT_GT(counter("device_operations"), 0U);
}

TEST_F(DeviceOperators, IndexOnesAreTheCpus) {
  Random random(4);
  for (const NamedIndexUnaryOp& op : sample_of(index_unary_ops(), 4)) {
    SCOPED_TRACE(op.name);
    const Matrix A = extremes(random, op.meaning.type);
    expect_same(Type::int64, [&](GrB_Matrix C) {
      return GrB_Matrix_apply_IndexOp_INT64(C, nullptr, nullptr, op.handle, A, 1, nullptr);
    });
  }
  EXPECT_GT(counter("device_operations"), 0U);
}

}  // namespace
}  // namespace support
