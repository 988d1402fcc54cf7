#include "ops/index/sort.hpp"

#include "api/call.hpp"
#include "api/guard.hpp"
#include "storage/transpose.hpp"

using namespace tessera;

namespace {

void check_order(const BinaryOp& op, const Operand& A) {
  if (op.z != type_of<bool>() || op.x != op.y || op.reads_position()) {
    fail(GrB_DOMAIN_MISMATCH,
         "the operator must compare two values of one type, and give GrB_BOOL");
  }
  check_cast(A.type(), op.x, A.name, "the operator's operands");
}

// Null if it is not wanted.
Collection* checked_output(GrB_Matrix handle, const char* name, const Operand& A) {
  if (handle == nullptr) return nullptr;

  Collection& output = output_of(handle, name);
  if (output.shape() != A.shape()) fail_on_shapes(name, output.shape(), A.name, A.shape());
  return &output;
}

void check_permutation_type(const Type* type) {
  if (type->code >= TypeCode::int32 && type->code <= TypeCode::uint64) return;
  fail(GrB_DOMAIN_MISMATCH, "the permutation is %s, but must be a 32- or 64-bit integer",
       type->name);
}

// An output is held by the lines that were sorted, unless it could be a vector.
class SortedOutput {
 public:
  SortedOutput(Collection* output, const Matrix& lines, bool are_columns) : output_(output) {
    if (output == nullptr) return;

    const bool by_column = are_columns || (output->shape().ncols == 1 && output->by_column());
    staged_.emplace(output->type(), output->shape(), by_column, output->arena());
    staged_->allow_layouts(output->layouts());
    staged_->store(by_rows({cast(lines, output->type()), by_column != are_columns}));
  }

  void commit(bool hides_iso) noexcept {
    if (output_ == nullptr) return;
    output_->take_over(*staged_);
    output_->hide_iso(hides_iso);
  }

 private:
  Collection* output_;
  std::optional<Collection> staged_;
};

// It runs at once, since a pending operation has only one output.
GrB_Info sort_lines(const char* function, GrB_Matrix C, GrB_Matrix P, GrB_BinaryOp handle,
                    GrB_Matrix A, bool is_vector, GrB_Descriptor desc) {
  return guarded(function, C != nullptr ? C : P, [&] {
    if (C == nullptr && P == nullptr) fail(GrB_NULL_POINTER, "both outputs are NULL");

    const Operand input(A, "the input", false);
    const BinaryOp& op = checked(handle, "the operator").op;
    const bool sorts_columns = descriptor_of(desc).transpose_first || is_vector;
    check_order(op, input);

    Collection* const values = checked_output(C, "the output", input);
    Collection* const indices = checked_output(P, "the permutation", input);
    if (values != nullptr) check_cast(input.type(), values->type(), input.name, "the output");
    if (indices != nullptr) check_permutation_type(indices->type());

    Collection& source = input.object;
    const SortedRows sorted =
        sort_rows(by_rows({source.value(), source.by_column() != sorts_columns}), op);

    // Both are made before either output changes.
    SortedOutput new_values(values, sorted.values, sorts_columns);
    SortedOutput new_indices(indices, sorted.columns, sorts_columns);
    new_values.commit(source.hides_iso());
    new_indices.commit(false);
  });
}

}  // namespace

GrB_Info GxB_Vector_sort(GrB_Vector w, GrB_Vector p, GrB_BinaryOp op, GrB_Vector u,
                         GrB_Descriptor desc) {
  return sort_lines(__func__, as_matrix(w), as_matrix(p), op, as_matrix(u), true, desc);
}

GrB_Info GxB_Matrix_sort(GrB_Matrix C, GrB_Matrix P, GrB_BinaryOp op, GrB_Matrix A,
                         GrB_Descriptor desc) {
  return sort_lines(__func__, C, P, op, A, false, desc);
}
