#include "support/vector_product.hpp"

namespace support {

VectorProduct::VectorProduct(const model::Semiring& semiring, const model::Matrix& A,
                             const model::Matrix& u, const model::Write& how,
                             const std::optional<model::Matrix>& old, Index stride)
    : semiring_(semiring),
      how_(how),
      old_(old.value_or(model::Matrix(semiring.add.ztype, A.nrows(), 1))),
      expected_(written(old_, how, product(semiring, A, u))),
      stride_(stride),
      by_row_(make_matrix(A, {false, stride})),
      by_column_(make_matrix(A, {true, stride})),
      u_(make_vector(u, {.stride = stride})) {
  if (how.mask) mask_ = make_vector(*how.mask, {.stride = stride});
  if (stride != 1) return;

  for (GrB_Matrix stored : {GrB_Matrix{by_row_}, GrB_Matrix{by_column_}}) {
    must(GrB_Matrix_set_INT32(stored, GxB_SPARSE, GxB_SPARSITY_CONTROL));
  }
}

void VectorProduct::expect_right_for_all(const std::vector<Knob>& knobs,
                                         const char* counted) const {
  GrB_BinaryOp accum = how_.accum ? handle_of(*how_.accum) : nullptr;

  // Nothing runs if it is plain from the mask's pattern that it allows nothing.
  const Index forbidding = how_.complement ? old_.nrows() : 0;
  const bool is_skipped = how_.mask && how_.mask->nvals() == forbidding &&
                          (!how_.complement || (how_.structural && stride_ == 1));

  for (const Settings& settings : combinations(knobs)) {
    force(settings);
    for (GrB_Matrix A : {GrB_Matrix{by_row_}, GrB_Matrix{by_column_}}) {
      const Vector w = make_vector(old_, {.stride = stride_});
      const uint64_t before = counter(counted);
      must(GrB_mxv(w, mask_, accum, handle_of(semiring_), A, u_, descriptor_of(how_, {})));

      const std::string way = describe(settings) + (A == by_row_ ? ", by row, " : ", by column, ") +
                              name_of(semiring_.add.ztype);
      ASSERT_TRUE(holds(w, expected_, {.stride = stride_})) << way;
      ASSERT_EQ(counter(counted), before + (is_skipped ? 0 : 1)) << counted << " with " << way;
    }
  }
  for (const Knob& knob : knobs) force({{knob.name, knob.name == "threads" ? "0" : "auto"}});
}

}  // namespace support
