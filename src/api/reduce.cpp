// Reducing a vector or a matrix to a scalar.

#include "algebra/loops.hpp"
#include "api/c_values.hpp"
#include "api/call.hpp"
#include "api/guard.hpp"

using namespace tessera;

namespace {

// The arguments that both forms have, checked.
struct Reduction {
  Reduction(GrB_BinaryOp accum_handle, GrB_Monoid monoid_handle, GrB_Matrix A, GrB_Descriptor desc)
      : accum(checked_accum(accum_handle)),
        monoid(checked(monoid_handle, "the monoid")),
        input(collection_of(A, "the input")) {
    descriptor_of(desc);
    check_cast(input.type(), monoid.op.z, "the input", "the monoid");
  }

  Sum sum() const { return input.snapshot()->reduce(monoid.op); }

  Value identity() const {
    if (monoid.identity == nullptr) return identity_of(monoid.op);
    return {monoid.op.z, monoid.identity, monoid.op.z};
  }

  // `old` is null if there is no old value.
  Value accumulated(const void* old, const Type* type, const Value& total) const {
    if (!accum || old == nullptr) return total.as(type);

    Value z(accum->z);
    map(*accum, z.data(), Value(accum->x, old, type).data(), total.as(accum->y).data(), 1);
    return z.as(type);
  }

  std::optional<BinaryOp> accum;
  const GB_Monoid_opaque& monoid;
  Collection& input;
};

GrB_Info reduce_to_value(const char* function, ValuesOut c, GrB_BinaryOp accum, GrB_Monoid monoid,
                         GrB_Matrix A, GrB_Descriptor desc) {
  return guarded(function, A, [&] {
    require(c.data, "the place for the result");
    const Reduction reduction(accum, monoid, A, desc);

    const Type* sum_type = reduction.monoid.op.z;
    const Type* type = c.type_for(sum_type, "the monoid");
    check_output_type(type, reduction.accum, sum_type);

    const Value total = reduction.sum().total().value_or(reduction.identity());
    std::memcpy(c.data, reduction.accumulated(c.data, type, total).data(), type->size);
  });
}

GrB_Info reduce_to_scalar(const char* function, GrB_Scalar s, GrB_BinaryOp accum, GrB_Monoid monoid,
                          GrB_Matrix A, GrB_Descriptor desc) {
  return guarded(function, s, [&] {
    Collection& output = collection_of(s, "the output");
    const Reduction reduction(accum, monoid, A, desc);
    check_output_type(output.type(), reduction.accum, reduction.monoid.op.z);
    if (output.shape() != Shape{1, 1})
      fail_on_shapes("the output", output.shape(), "the result", {1, 1});

    const Sum sum = reduction.sum();
    if (sum.total()) {
      Value old(output.type());
      const bool has_old = output.get(0, 0, old.data(), old.type());
      output.set(
          0, 0,
          reduction.accumulated(has_old ? old.data() : nullptr, old.type(), *sum.total()).data());
    } else if (!reduction.accum) {
      output.replace({});
    }
  });
}

}  // namespace

#define DEFINE(prefix, T, ctype)                                                        \
  GrB_Info prefix##_Vector_reduce_##T(ctype* c, GrB_BinaryOp accum, GrB_Monoid monoid,  \
                                      GrB_Vector u, GrB_Descriptor desc) {              \
    return reduce_to_value(__func__, values_out(c), accum, monoid, as_matrix(u), desc); \
  }                                                                                     \
  GrB_Info prefix##_Matrix_reduce_##T(ctype* c, GrB_BinaryOp accum, GrB_Monoid monoid,  \
                                      GrB_Matrix A, GrB_Descriptor desc) {              \
    return reduce_to_value(__func__, values_out(c), accum, monoid, A, desc);            \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void)

GrB_Info GrB_Vector_reduce_Monoid_Scalar(GrB_Scalar s, GrB_BinaryOp accum, GrB_Monoid monoid,
                                         GrB_Vector u, GrB_Descriptor desc) {
  return reduce_to_scalar(__func__, s, accum, monoid, as_matrix(u), desc);
}

GrB_Info GrB_Matrix_reduce_Monoid_Scalar(GrB_Scalar s, GrB_BinaryOp accum, GrB_Monoid monoid,
                                         GrB_Matrix A, GrB_Descriptor desc) {
  return reduce_to_scalar(__func__, s, accum, monoid, A, desc);
}
