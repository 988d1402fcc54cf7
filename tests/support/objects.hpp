// The library's objects, made from the model's and compared with them.

#pragma once

#include <utility>

#include "model/matrix.hpp"
#include "support/library.hpp"
#include "support/predefined.hpp"
#include "support/typed_calls.hpp"

namespace support {

using model::Index;
using model::Op;
using model::Type;

template <class Handle, GrB_Info (*Free)(Handle*)>
class Owned {
 public:
  Owned() = default;
  Owned(Owned&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  ~Owned() { reset(); }

  Owned& operator=(Owned&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }

  operator Handle() const { return handle_; }
  operator Collection() const { return handle_; }
  Handle operator->() const { return handle_; }

  // Where a call puts a new object.
  Handle* place() { return &handle_; }

  void reset() {
    if (handle_ != nullptr) Free(&handle_);
  }

 private:
  Handle handle_ = nullptr;
};

using Matrix = Owned<GrB_Matrix, GrB_Matrix_free>;
using Vector = Owned<GrB_Vector, GrB_Vector_free>;
using Scalar = Owned<GrB_Scalar, GrB_Scalar_free>;
using UserType = Owned<GrB_Type, GrB_Type_free>;
using BinaryOp = Owned<GrB_BinaryOp, GrB_BinaryOp_free>;
using IndexUnaryOp = Owned<GrB_IndexUnaryOp, GrB_IndexUnaryOp_free>;
using Monoid = Owned<GrB_Monoid, GrB_Monoid_free>;
using Semiring = Owned<GrB_Semiring, GrB_Semiring_free>;
using IndexBinaryOp = Owned<GxB_IndexBinaryOp, GxB_IndexBinaryOp_free>;
using Context = Owned<GxB_Context, GxB_Context_free>;
using Container = Owned<GxB_Container, GxB_Container_free>;
using Descriptor = Owned<GrB_Descriptor, GrB_Descriptor_free>;

// How the library is to hold a matrix of the model.
struct Layout {
  bool by_column = false;

  // Index k becomes k * stride. Unless that is 1, every dimension becomes 2^60.
  Index stride = 1;
};

// Spreads 64 indices over nearly all of 2^60, and leaves their low 32 bits out of order.
inline constexpr Index huge_stride = (Index{1} << 54) - 0x61c88647;

Matrix empty_matrix(Type type, Index nrows, Index ncols, Layout layout = {});
Vector empty_vector(Type type, Index size, Layout layout = {});
Scalar empty_scalar(Type type);

// If all values are the same, the result is built from a scalar, and so is iso.
Matrix make_matrix(const model::Matrix& A, Layout layout = {});
Vector make_vector(const model::Matrix& v, Layout layout = {});
Scalar make_scalar(const model::Value& x);

Matrix dup(GrB_Matrix A);

// Patterns are compared exactly, and values by model::same.
testing::AssertionResult same_entries(const model::Entries& actual, const model::Entries& expected);
testing::AssertionResult holds(Collection actual, const model::Matrix& expected, Layout = {});
testing::AssertionResult same_value(const std::optional<model::Value>& actual,
                                    const std::optional<model::Value>& expected);

// The sum of A by that predefined monoid, in the monoid's type.
model::Value sum_of(Collection A, const model::BinaryOp& add);

}  // namespace support
