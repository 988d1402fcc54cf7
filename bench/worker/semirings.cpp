// The semirings group. A case is FORM.SEMIRING.TYPE, as in mxv.max_plus.int8, with the forms of
// forms.hpp. A fourth part is the matrix's type if that is another, or "iso" for one whose values
// are all 2.

#include <algorithm>
#include <sstream>

#include "forms.hpp"
#include "library.hpp"

namespace bench {
namespace {

template <class Handle>
Handle predefined(std::string name) {
  std::ranges::transform(name, name.begin(), [](char c) { return std::toupper(c); });
  return *static_cast<Handle*>(find_symbol(("GrB_" + name).c_str()));
}

// As bools, a quarter of the weights are false.
Matrix of_type(const std::string& type, const Matrix& weights) {
  Matrix A = applied(BENCH_SYMBOL(GrB_IDENTITY_FP64), predefined<GrB_Type>(type), weights);
  if (type != "bool") return A;

  BENCH_CALL(GrB_Matrix_apply_BinaryOp2nd_FP64, A.get(), nullptr, nullptr,
             BENCH_SYMBOL(GrB_GT_FP64), weights.get(), 2, nullptr);
  BENCH_CALL(GrB_Matrix_wait, A.get(), GrB_MATERIALIZE);
  return A;
}

Matrix all_twos(Matrix A) {
  BENCH_CALL(GrB_Matrix_apply_BinaryOp2nd_FP64, A.get(), nullptr, nullptr,
             BENCH_SYMBOL(GrB_SECOND_FP64), A.get(), 2, nullptr);
  BENCH_CALL(GrB_Matrix_wait, A.get(), GrB_MATERIALIZE);
  return A;
}

}  // namespace

std::unique_ptr<Case> make_semiring_case(const std::string& name, const Edges& edges) {
  std::istringstream parts(name);
  std::string form;
  std::string semiring;
  std::string type;
  std::string stored;
  for (std::string* part : {&form, &semiring, &type, &stored}) std::getline(parts, *part, '.');

  const auto operand_of = [=](const Matrix& weights) { return of_type(type, weights); };
  const auto matrix_of = [=](const Matrix& weights) {
    if (stored == "iso") return all_twos(operand_of(weights));
    return of_type(stored.empty() ? type : stored, weights);
  };
  return make_form(
      form,
      {predefined<GrB_Semiring>(semiring + "_semiring_" + type), predefined<GrB_Type>(type),
       matrix_of, operand_of, BENCH_SYMBOL(GrB_IDENTITY_FP64)},
      edges);
}

}  // namespace bench
