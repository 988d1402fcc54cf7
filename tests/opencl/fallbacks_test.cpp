// Users' C text runs on a device, and what a device cannot do runs on the CPU, which says why.

#include <sys/wait.h>
#include <unistd.h>

#include "opencl/on_device.hpp"

namespace support {
namespace {

struct Route {
  int32_t length;
  float count;
};

void shorter(void* z, const void* x, const void* y) {
  const Route a = *static_cast<const Route*>(x);
  const Route b = *static_cast<const Route*>(y);
  *static_cast<Route*>(z) = a.length == b.length  ? Route{a.length, a.count + b.count}
                            : a.length < b.length ? a
                                                  : b;
}

void extend(void* z, const void* x, const void* y) {
  const Route route = *static_cast<const Route*>(x);
  *static_cast<Route*>(z) = {route.length + *static_cast<const int32_t*>(y), route.count};
}

constexpr const char* route_text = "typedef struct { int32_t length; float count; } Route;";
constexpr const char* shorter_text = R"(void shorter(Route* z, const Route* x, const Route* y) {
  *z = x->length < y->length ? *x : *y;
  if (x->length == y->length) z->count = x->count + y->count;
})";
constexpr const char* extend_text = R"(void extend(Route* z, const Route* x, const int32_t* y) {
  z->length = x->length + *y;
  z->count = x->count;
})";

class DeviceFallbacks : public OnDevice {
 protected:
  // Takes routes of lengths 1, 2 and 1 along edges of lengths 2, 1 and 5 to one vertex, and gives
  // the explanation.
  static std::string count_routes(const char* type_text, const char* multiply_text) {
    UserType type;
    BinaryOp add;
    BinaryOp multiply;
    Monoid monoid;
    Semiring semiring;
    Route identity{INT32_MAX, 0};
    must(GxB_Type_new(type.place(), sizeof(Route), "Route", type_text));
    must(GxB_BinaryOp_new(add.place(), shorter, type, type, type, "shorter", shorter_text));
    must(
        GxB_BinaryOp_new(multiply.place(), extend, type, type, GrB_INT32, "extend", multiply_text));
    must(GrB_Monoid_new_UDT(monoid.place(), add, &identity));
    must(GrB_Semiring_new(semiring.place(), monoid, multiply));

    const Index from[] = {0, 1, 2};
    const Index to[] = {3, 3, 3};
    const Route starts[] = {{1, 1}, {2, 10}, {1, 100}};
    const int32_t lengths[] = {2, 1, 5};
    Vector routes;
    const Matrix A = empty_matrix(Type::int32, 4, 4);
    must(GrB_Vector_new(routes.place(), type, 4));
    must(GrB_Vector_build_UDT(routes, from, starts, 3, nullptr));
    must(GrB_Matrix_build_INT32(A, from, to, lengths, 3, nullptr));

    const std::string explanation =
        explained([&] { must(GrB_vxm(routes, nullptr, nullptr, semiring, routes, A, nullptr)); });
    Route found{};
    must(GrB_Vector_extractElement_UDT(&found, routes, 3));
    EXPECT_EQ(std::tuple(nvals(routes), found.length, found.count), std::tuple(1U, 3, 11.0F));
    return explanation;
  }

  static std::string sum_halves() {
    const Vector v = empty_vector(Type::fp64, 1000);
    for (Index k = 0; k < 1000; ++k)
      must(GrB_Vector_setElement_FP64(v, 0.5 * static_cast<double>(k), k));

    double sum = 0;
    const std::string explanation = explained(
        [&] { must(GrB_Vector_reduce_FP64(&sum, nullptr, GrB_PLUS_MONOID_FP64, v, nullptr)); });
    EXPECT_EQ(sum, 249750);
    return explanation;
  }

 private:
  template <class Work>
  static std::string explained(const Work& work) {
    force({{"explain", "1"}});
    testing::internal::CaptureStderr();
    work();
    force({{"explain", "0"}});
    return testing::internal::GetCapturedStderr();
  }
};

TEST_F(DeviceFallbacks, UsersTypesAndOperatorsRunThereWithTheirText) {
  EXPECT_TRUE(contains(count_routes(route_text, extend_text), "the product ran there"));
  EXPECT_EQ(counter("device_fallbacks"), 0U);
}

TEST_F(DeviceFallbacks, TextThatIsMissingOrUnfitLeavesThemToTheCpu) {
  EXPECT_TRUE(contains(count_routes(route_text, nullptr),
                       "on the CPU: a user-defined operator has no C text"));
  EXPECT_TRUE(contains(count_routes(nullptr, extend_text),
                       "on the CPU: a user-defined type has no C text"));
  EXPECT_TRUE(
      contains(count_routes(route_text, "not C"), "on the CPU: its kernel does not build: error"));
  EXPECT_TRUE(
      contains(count_routes("typedef struct { int length; double count; } Route;", extend_text),
               "gb_size_differs_from_the_hosts"));
  EXPECT_TRUE(contains(count_routes("typedef long long Route;", extend_text), "has a long long"));
  EXPECT_EQ(counter("device_operations"), 0U);
}

TEST_F(DeviceFallbacks, SoDoesTheLackOfFp64OrOfMemory) {
  EXPECT_TRUE(contains(sum_halves(), "the reduce ran there"));

  force({{"device_fp64", "never"}});
  EXPECT_TRUE(contains(sum_halves(), "on the CPU: the device has no FP64"));

  force({{"device_fp64", "auto"}, {"device_bytes", "4096"}});
  EXPECT_TRUE(contains(sum_halves(), "on the CPU: the device has too little memory"));

  force({{"device_bytes", "auto"}, {"offload", "auto"}});
  EXPECT_TRUE(contains(sum_halves(), "on the CPU: it is small"));
}

TEST_F(DeviceFallbacks, AForkedChildUsesTheCpu) {
  sum_halves();
  const pid_t child = fork();
  if (child == 0) {
    sum_halves();
    _exit(counter("device_operations") == 1 && !HasFailure() ? 0 : 1);
  }

  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

TEST_F(DeviceFallbacks, TheDeviceCannotChangeOnceItIsInUse) {
  EXPECT_EQ(tessera_set("device_number", "7"), GrB_INVALID_VALUE);
  EXPECT_TRUE(contains(tessera_last_error(), "cannot change"));
  EXPECT_TRUE(contains(sum_halves(), "ran there"));
}

}  // namespace
}  // namespace support
