// Every operation behind one signature, for claims that hold of them all.

#pragma once

#include <array>
#include <string_view>

#include "support/plain.hpp"

namespace support::plain {

// Stands for a matrix, a vector or a scalar, whichever the function takes.
struct Handle {
  GrB_Matrix matrix = nullptr;

  operator GrB_Matrix() const { return matrix; }
  operator GrB_Vector() const { return reinterpret_cast<GrB_Vector>(matrix); }
  operator GrB_Scalar() const { return reinterpret_cast<GrB_Scalar>(matrix); }
};

// Likewise for an operator of any kind.
struct Operators {
  GrB_UnaryOp unary = GrB_AINV_FP64;
  GrB_BinaryOp binary = GrB_PLUS_FP64;
  GrB_IndexUnaryOp indexed = GrB_VALUEGT_FP64;
  GrB_Monoid monoid = GrB_PLUS_MONOID_FP64;
  GrB_Semiring semiring = GrB_PLUS_TIMES_SEMIRING_FP64;

  operator GrB_UnaryOp() const { return unary; }
  operator GrB_BinaryOp() const { return binary; }
  operator GrB_IndexUnaryOp() const { return indexed; }
  operator GrB_Monoid() const { return monoid; }
  operator GrB_Semiring() const { return semiring; }
};

// Likewise for a scalar argument.
struct Constant {
  GrB_Scalar scalar = nullptr;

  operator double() const { return 2; }
  operator GrB_Scalar() const { return scalar; }
};

// All that any operation takes.
struct Arguments {
  Handle C;
  Handle M;
  Handle A;
  Handle B;
  GrB_BinaryOp accum = nullptr;
  GrB_Descriptor desc = nullptr;
  Operators op;
  Constant constant;

  const Index* rows = nullptr;  // they and i are below m
  Index nrows = 0;
  Index i = 0;

  const Index* columns = nullptr;  // they and j are below n
  Index ncols = 0;
  Index j = 0;
};

inline constexpr std::array<Handle Arguments::*, 4> roles = {&Arguments::C, &Arguments::M,
                                                             &Arguments::A, &Arguments::B};
inline constexpr std::array<const char*, 4> role_names = {"C", "M", "A", "B"};

enum Takes : unsigned {
  an_operator = 1,
  a_scalar_object = 2,
  a_row_list = 4,
  a_column_list = 8,
  a_row = 16,
  a_column = 32,
};

struct Operation {
  std::string_view name;
  GrB_Info (*call)(const Arguments&);

  // For each role a letter for each dimension, or null if there is no such argument. The lists have
  // the lengths r and c; and m = p s, n = q t.
  std::array<const char*, 4> shapes;
  unsigned takes;

  bool needs_predefined_operator() const { return name.find("reduce_BinaryOp") != name.npos; }
};

const std::vector<Operation>& operations();

// User-defined twins of the default Operators, on GrB_FP64 or on a user type that holds a double.
class UserOperators {
 public:
  explicit UserOperators(GrB_Type type);

  Operators handles() const { return {unary_, binary_, indexed_, monoid_, semiring_}; }

 private:
  UnaryOp unary_;
  BinaryOp binary_;
  BinaryOp multiply_;
  IndexUnaryOp indexed_;
  Monoid monoid_;
  Semiring semiring_;
};

}  // namespace support::plain
