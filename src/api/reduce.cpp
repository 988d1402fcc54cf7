#include "api/c_values.hpp"
#include "api/call.hpp"
#include "api/guard.hpp"
#include "compiled/loops.hpp"
#include "device/module.hpp"
#include "kernels/block/binary.hpp"
#include "ops/reduce/sums.hpp"
#include "queue/dispatch.hpp"

using namespace tessera;

namespace {

const BinaryOp& sum_operator(GrB_Monoid monoid) {
  return checked(monoid, "the monoid").op;
}

const BinaryOp& sum_operator(GrB_BinaryOp handle) {
  const BinaryOp& op = checked(handle, "the operator").op;
  if (op.x != op.z || op.y != op.z) {
    fail(GrB_DOMAIN_MISMATCH, "the operator takes %s and %s and gives %s, but a sum needs one type",
         op.x->name, op.y->name, op.z->name);
  }
  if (!makes_monoid(op))
    fail(GrB_NOT_IMPLEMENTED,
         "the operator is not that of a predefined monoid; reduce with a GrB_Monoid");
  return op;
}

// The arguments of a reduce to a scalar, checked.
struct Reduction {
  Reduction(GrB_BinaryOp accum_handle, const BinaryOp& op, GrB_Matrix A, GrB_Descriptor desc)
      : accum(checked_accum(accum_handle)), add(op), input(collection_of(A, "the input")) {
    descriptor_of(desc);
    check_cast(input.type(), add.z, "the input", "the monoid");
    if (add.is_user()) add.compiled = compiled_sums(add, static_cast<double>(input.weight()));
  }

  Sum sum() const {
    const Matrix* A = device::is_on() ? nullptr : input.settled();
    return A != nullptr ? sum_entries(*A, add) : dispatch_sum(input.snapshot(), add);
  }

  // `old` is null if there is no old value.
  Value accumulated(const void* old, const Type* type, const Value& total) const {
    if (!accum || old == nullptr) return total.as(type);

    Value z(accum->z);
    map(*accum, z.data(), Value(accum->x, old, type).data(), total.as(accum->y).data(), 1);
    return z.as(type);
  }

  std::optional<BinaryOp> accum;
  BinaryOp add;
  Collection& input;
};

GrB_Info reduce_to_value(const char* function, ValuesOut c, GrB_BinaryOp accum, GrB_Monoid monoid,
                         GrB_Matrix A, GrB_Descriptor desc) {
  return guarded_read(function, A, [&] {
    require(c.data, "the place for the result");
    const Reduction reduction(accum, sum_operator(monoid), A, desc);

    const Type* sum_type = reduction.add.z;
    const Type* type = c.type_for(sum_type, "the monoid");
    check_output_type(type, reduction.accum, sum_type);

    const Sum sum = reduction.sum();
    const Value total = sum.total() ? *sum.total() : identity_of(*monoid);
    std::memcpy(c.data, reduction.accumulated(c.data, type, total).data(), type->size);
  });
}

template <class Op>
GrB_Info reduce_to_scalar(const char* function, GrB_Scalar s, GrB_BinaryOp accum, Op op,
                          GrB_Matrix A, GrB_Descriptor desc) {
  return guarded(function, s, [&] {
    Collection& output = output_of(as_matrix(s));
    const Reduction reduction(accum, sum_operator(op), A, desc);
    check_output_type(output.type(), reduction.accum, reduction.add.z);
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

template <class Op>
GrB_Info reduce_to_vector(const char* function, GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum,
                          Op op, GrB_Matrix A, GrB_Descriptor desc) {
  return guarded(function, w, [&] {
    Call call(w, m, accum, desc);
    const Operand input(A, "the input", call.descriptor().transpose_first);
    const BinaryOp& add = sum_operator(op);
    check_cast(input.type(), add.z, input.name, "the monoid");

    call.submit(Reduce{add}, {add.z, {input.shape().nrows, 1}}, &input);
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
#undef DEFINE

#define DEFINE(Op)                                                                             \
  GrB_Info GrB_Vector_reduce_##Op##_Scalar(GrB_Scalar s, GrB_BinaryOp accum, GrB_##Op op,      \
                                           GrB_Vector u, GrB_Descriptor desc) {                \
    return reduce_to_scalar(__func__, s, accum, op, as_matrix(u), desc);                       \
  }                                                                                            \
  GrB_Info GrB_Matrix_reduce_##Op##_Scalar(GrB_Scalar s, GrB_BinaryOp accum, GrB_##Op op,      \
                                           GrB_Matrix A, GrB_Descriptor desc) {                \
    return reduce_to_scalar(__func__, s, accum, op, A, desc);                                  \
  }                                                                                            \
  GrB_Info GrB_Matrix_reduce_##Op(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_##Op op, \
                                  GrB_Matrix A, GrB_Descriptor desc) {                         \
    return reduce_to_vector(__func__, w, m, accum, op, A, desc);                               \
  }
DEFINE(Monoid)
DEFINE(BinaryOp)
