#include "support/catalogue.hpp"

namespace support::plain {
namespace {

template <auto function>
GrB_Info on_two(const Arguments& x) {
  return function(x.C, x.M, x.accum, x.op, x.A, x.B, x.desc);
}

template <auto function>
GrB_Info on_one(const Arguments& x) {
  return function(x.C, x.M, x.accum, x.op, x.A, x.desc);
}

template <auto function>
GrB_Info bound_first(const Arguments& x) {
  return function(x.C, x.M, x.accum, x.op, x.constant, x.A, x.desc);
}

template <auto function>
GrB_Info bound_last(const Arguments& x) {
  return function(x.C, x.M, x.accum, x.op, x.A, x.constant, x.desc);
}

template <auto function>
GrB_Info to_scalar(const Arguments& x) {
  return function(x.C, x.accum, x.op, x.A, x.desc);
}

template <auto function, auto input = &Arguments::A>
GrB_Info one_list(const Arguments& x) {
  return function(x.C, x.M, x.accum, x.*input, x.rows, x.nrows, x.desc);
}

template <auto function, auto input = &Arguments::A>
GrB_Info two_lists(const Arguments& x) {
  return function(x.C, x.M, x.accum, x.*input, x.rows, x.nrows, x.columns, x.ncols, x.desc);
}

template <auto function>
GrB_Info one_list_filled(const Arguments& x) {
  return one_list<function, &Arguments::constant>(x);
}

template <auto function>
GrB_Info two_lists_filled(const Arguments& x) {
  return two_lists<function, &Arguments::constant>(x);
}

template <auto function>
GrB_Info in_column(const Arguments& x) {
  return function(x.C, x.M, x.accum, x.A, x.rows, x.nrows, x.j, x.desc);
}

template <auto function>
GrB_Info in_row(const Arguments& x) {
  return function(x.C, x.M, x.accum, x.A, x.i, x.columns, x.ncols, x.desc);
}

template <auto function>
GrB_Info without_operator(const Arguments& x) {
  return function(x.C, x.M, x.accum, x.A, x.desc);
}

using Shapes = std::array<const char*, 4>;

constexpr Shapes one_vector = {"m", "m", "m"};
constexpr Shapes two_vectors = {"m", "m", "m", "m"};
constexpr Shapes one_matrix = {"mn", "mn", "mn"};
constexpr Shapes two_matrices = {"mn", "mn", "mn", "mn"};
constexpr Shapes factors = {"mn", "mn", "pq", "st"};

constexpr unsigned operator_and_scalar = an_operator | a_scalar_object;
constexpr unsigned both_lists = a_row_list | a_column_list;

double number_at(const void* x) {
  return *static_cast<const double*>(x);
}

void negate(void* z, const void* x) {
  *static_cast<double*>(z) = -number_at(x);
}

void plus(void* z, const void* x, const void* y) {
  *static_cast<double*>(z) = number_at(x) + number_at(y);
}

void times(void* z, const void* x, const void* y) {
  *static_cast<double*>(z) = number_at(x) * number_at(y);
}

void exceeds(void* z, const void* x, Index /*i*/, Index /*j*/, const void* y) {
  *static_cast<bool*>(z) = number_at(x) > number_at(y);
}

}  // namespace

#define NAMED(form, function) #function, form < function>

const std::vector<Operation>& operations() {
  static const std::vector<Operation> all = {
      {NAMED(on_two, GrB_mxm), {"mn", "mn", "mk", "kn"}, an_operator},
      {NAMED(on_two, GrB_mxv), {"m", "m", "mk", "k"}, an_operator},
      {NAMED(on_two, GrB_vxm), {"n", "n", "k", "kn"}, an_operator},

      {NAMED(on_two, GrB_Vector_eWiseAdd_BinaryOp), two_vectors, an_operator},
      {NAMED(on_two, GrB_Vector_eWiseAdd_Monoid), two_vectors, an_operator},
      {NAMED(on_two, GrB_Vector_eWiseAdd_Semiring), two_vectors, an_operator},
      {NAMED(on_two, GrB_Matrix_eWiseAdd_BinaryOp), two_matrices, an_operator},
      {NAMED(on_two, GrB_Matrix_eWiseAdd_Monoid), two_matrices, an_operator},
      {NAMED(on_two, GrB_Matrix_eWiseAdd_Semiring), two_matrices, an_operator},
      {NAMED(on_two, GrB_Vector_eWiseMult_BinaryOp), two_vectors, an_operator},
      {NAMED(on_two, GrB_Vector_eWiseMult_Monoid), two_vectors, an_operator},
      {NAMED(on_two, GrB_Vector_eWiseMult_Semiring), two_vectors, an_operator},
      {NAMED(on_two, GrB_Matrix_eWiseMult_BinaryOp), two_matrices, an_operator},
      {NAMED(on_two, GrB_Matrix_eWiseMult_Monoid), two_matrices, an_operator},
      {NAMED(on_two, GrB_Matrix_eWiseMult_Semiring), two_matrices, an_operator},
      {NAMED(on_two, GrB_Matrix_kronecker_BinaryOp), factors, an_operator},
      {NAMED(on_two, GrB_Matrix_kronecker_Monoid), factors, an_operator},
      {NAMED(on_two, GrB_Matrix_kronecker_Semiring), factors, an_operator},

      {NAMED(on_one, GrB_Vector_apply), one_vector, an_operator},
      {NAMED(on_one, GrB_Matrix_apply), one_matrix, an_operator},
      {NAMED(bound_first, GrB_Vector_apply_BinaryOp1st_FP64), one_vector, an_operator},
      {NAMED(bound_first, GrB_Matrix_apply_BinaryOp1st_FP64), one_matrix, an_operator},
      {NAMED(bound_first, GrB_Vector_apply_BinaryOp1st_Scalar), one_vector, operator_and_scalar},
      {NAMED(bound_first, GrB_Matrix_apply_BinaryOp1st_Scalar), one_matrix, operator_and_scalar},
      {NAMED(bound_last, GrB_Vector_apply_BinaryOp2nd_FP64), one_vector, an_operator},
      {NAMED(bound_last, GrB_Matrix_apply_BinaryOp2nd_FP64), one_matrix, an_operator},
      {NAMED(bound_last, GrB_Vector_apply_BinaryOp2nd_Scalar), one_vector, operator_and_scalar},
      {NAMED(bound_last, GrB_Matrix_apply_BinaryOp2nd_Scalar), one_matrix, operator_and_scalar},
      {NAMED(bound_last, GrB_Vector_apply_IndexOp_FP64), one_vector, an_operator},
      {NAMED(bound_last, GrB_Matrix_apply_IndexOp_FP64), one_matrix, an_operator},
      {NAMED(bound_last, GrB_Vector_apply_IndexOp_Scalar), one_vector, operator_and_scalar},
      {NAMED(bound_last, GrB_Matrix_apply_IndexOp_Scalar), one_matrix, operator_and_scalar},
      {NAMED(bound_last, GrB_Vector_select_FP64), one_vector, an_operator},
      {NAMED(bound_last, GrB_Matrix_select_FP64), one_matrix, an_operator},
      {NAMED(bound_last, GrB_Vector_select_Scalar), one_vector, operator_and_scalar},
      {NAMED(bound_last, GrB_Matrix_select_Scalar), one_matrix, operator_and_scalar},

      {NAMED(one_list, GrB_Vector_extract), {"r", "r", "m"}, a_row_list},
      {NAMED(two_lists, GrB_Matrix_extract), {"rc", "rc", "mn"}, both_lists},
      {NAMED(in_column, GrB_Col_extract), {"r", "r", "mn"}, a_row_list | a_column},

      {NAMED(one_list, GrB_Vector_assign), {"m", "m", "r"}, a_row_list},
      {NAMED(two_lists, GrB_Matrix_assign), {"mn", "mn", "rc"}, both_lists},
      {NAMED(in_row, GrB_Row_assign), {"mn", "n", "c"}, a_row | a_column_list},
      {NAMED(in_column, GrB_Col_assign), {"mn", "m", "r"}, a_row_list | a_column},
      {NAMED(one_list_filled, GrB_Vector_assign_FP64), {"m", "m"}, a_row_list},
      {NAMED(two_lists_filled, GrB_Matrix_assign_FP64), {"mn", "mn"}, both_lists},
      {NAMED(one_list_filled, GrB_Vector_assign_Scalar), {"m", "m"}, a_row_list | a_scalar_object},
      {NAMED(two_lists_filled, GrB_Matrix_assign_Scalar),
       {"mn", "mn"},
       both_lists | a_scalar_object},

      {NAMED(on_one, GrB_Matrix_reduce_Monoid), {"m", "m", "mn"}, an_operator},
      {NAMED(on_one, GrB_Matrix_reduce_BinaryOp), {"m", "m", "mn"}, an_operator},
      {NAMED(to_scalar, GrB_Vector_reduce_Monoid_Scalar), {"", nullptr, "m"}, an_operator},
      {NAMED(to_scalar, GrB_Vector_reduce_BinaryOp_Scalar), {"", nullptr, "m"}, an_operator},
      {NAMED(to_scalar, GrB_Matrix_reduce_Monoid_Scalar), {"", nullptr, "mn"}, an_operator},
      {NAMED(to_scalar, GrB_Matrix_reduce_BinaryOp_Scalar), {"", nullptr, "mn"}, an_operator},

      {NAMED(without_operator, GrB_transpose), {"mn", "mn", "nm"}, 0},
  };
  return all;
}

UserOperators::UserOperators(GrB_Type type) {
  must(GrB_UnaryOp_new(unary_.place(), negate, type, type));
  must(GrB_BinaryOp_new(binary_.place(), plus, type, type, type));
  must(GrB_BinaryOp_new(multiply_.place(), times, type, type, type));
  must(GrB_IndexUnaryOp_new(indexed_.place(), exceeds, GrB_BOOL, type, GrB_FP64));

  double zero = 0;
  must(type == GrB_FP64 ? GrB_Monoid_new_FP64(monoid_.place(), binary_, zero)
                        : GrB_Monoid_new_UDT(monoid_.place(), binary_, &zero));
  must(GrB_Semiring_new(semiring_.place(), monoid_, multiply_));
}

}  // namespace support::plain
