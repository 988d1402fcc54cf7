// A user's operator may call the library, on whichever thread it runs.

#include <atomic>

#include "support/plain.hpp"
#include "threads/together.hpp"

namespace support::plain {
namespace {

using Callbacks = InEachMode;
RUN_IN_EACH_MODE(Callbacks);

constexpr Index n = 40;

GrB_Vector table = nullptr;

double& number_at(void* z) {
  return *static_cast<double*>(z);
}

double number_at(const void* x) {
  return *static_cast<const double*>(x);
}

// table(x), by way of an operation with an output of its own.
void look_up(void* z, const void* x) {
  const auto i = static_cast<Index>(number_at(x));
  const Vector found = vector_of(GrB_FP64, 1);
  must(GrB_Vector_extract(found, nullptr, nullptr, table, &i, 1, nullptr));
  number_at(z) = total_of(found);
}

void look_up_and_multiply(void* z, const void* x, const void* y) {
  look_up(z, x);
  number_at(z) *= number_at(y);
}

// It has table(i) = -i, but is pending where that is possible.
Vector pending_table() {
  Vector v = ramp(n);
  must(GrB_Vector_apply(v, nullptr, nullptr, GrB_AINV_FP64, v, nullptr));
  table = v;
  return v;
}

TEST_P(Callbacks, MayRunOperationsOnAPendingObject) {
  UnaryOp op;
  must(GrB_UnaryOp_new(op.place(), look_up, GrB_FP64, GrB_FP64));
  const Vector owner = pending_table();

  together([&](int /*thread*/) {
    const Vector v = ramp(n);
    must(GrB_Vector_apply(v, nullptr, nullptr, op, v, nullptr));
    EXPECT_EQ(total_of(v), -(n * (n - 1) / 2.0));
  });
}

TEST_P(Callbacks, MayReadAnInputOfTheProductThatCallsThem) {
  BinaryOp multiply;
  Semiring semiring;
  must(GrB_BinaryOp_new(multiply.place(), look_up_and_multiply, GrB_FP64, GrB_FP64, GrB_FP64));
  must(GrB_Semiring_new(semiring.place(), GrB_PLUS_MONOID_FP64, multiply));

  const Vector u = pending_table();
  const Vector w = vector_of(GrB_FP64, n);
  must(GrB_mxv(w, nullptr, nullptr, semiring, band(n, 2), u, nullptr));
  EXPECT_EQ(element_of(w, 5), 1 * 6 + 2 * 7);
}

void add_first_entry(void* z, const void* x) {
  number_at(z) = number_at(x) + element_of(table, 1).value();
}

TEST_P(Callbacks, SeeTheOldValueOfTheOutput) {
  UnaryOp op;
  must(GrB_UnaryOp_new(op.place(), add_first_entry, GrB_FP64, GrB_FP64));
  const Vector v = ramp(3000);
  table = v;

  must(GrB_Vector_apply(v, nullptr, nullptr, op, v, nullptr));
  EXPECT_EQ(total_of(v), 3000 * 3001 / 2);
}

std::atomic<int> calls;

void count_and_free(void* z, const void* x) {
  GrB_Vector v = *static_cast<const GrB_Vector*>(x);
  number_at(z) = total_of(v);
  must(GrB_Vector_free(&v));
  ++calls;
}

// The entries are handles, so a call too many or too few would free one twice or leak it.
TEST_P(Callbacks, RunOnceForEachEntryEvenIfTheResultIsNeverRead) {
  UserType type;
  UnaryOp op;
  must(GrB_Type_new(type.place(), sizeof(GrB_Vector)));
  must(GrB_UnaryOp_new(op.place(), count_and_free, GrB_FP64, type));

  for (const Storage storage : each_storage()) {
    const Matrix A = matrix_of(type, n, n, {}, storage);
    for (Index i = 0; i < n; i += 2) {
      GrB_Vector entry = std::exchange(*ramp(3).place(), nullptr);
      must(GrB_Matrix_setElement_UDT(A, &entry, i, i / 2));
    }

    calls = 0;
    must(GrB_Matrix_apply(matrix_of(GrB_FP64, n, n), nullptr, nullptr, op, A, nullptr));
    EXPECT_EQ(calls, static_cast<int>(n / 2)) << name_of(storage);
  }
}

}  // namespace
}  // namespace support::plain
