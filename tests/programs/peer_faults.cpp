#include "programs/peer_faults.hpp"

#include <algorithm>

namespace programs {
namespace {

bool is_call_of(const Operation& operation, const char* method) {
  return operation.function.find(method) != std::string::npos;
}

bool uses(const Operation& operation, const char* name) {
  const auto* symbol = std::get_if<Symbol>(&operation.inputs.front());
  return symbol != nullptr && symbol->name.find(name) != std::string::npos;
}

template <class Test>
bool has_input(const Operation& operation, const Test& test) {
  return std::any_of(operation.inputs.begin(), operation.inputs.end(), [&](const Argument& input) {
    const Object* object = operation.writer.find(input);
    return object != nullptr && test(*object);
  });
}

bool is_full(const Object& A) {
  return A.is_full();
}

bool is_huge(const Object& A) {
  return !fits_any_layout({std::max(A.shape().nrows, A.shape().ncols), 1});
}

bool may_be_iso(const Object& A) {
  const model::Entries entries = A.value->entries();
  return std::all_of(entries.begin(), entries.end(),
                     [&](const model::Entry& a) { return same(a.value, entries[0].value); });
}

// It gives j - (i + s), where the specification has j - i + s.
bool subtracts_the_scalar_of_diagindex(const Operation& operation) {
  return uses(operation, "GrB_DIAGINDEX");
}

// It answers GrB_DOMAIN_MISMATCH, where apply casts as usual.
bool refuses_to_order_complex_entries(const Operation& operation) {
  const bool orders = uses(operation, "GrB_VALUEG") || uses(operation, "GrB_VALUEL");
  return orders && is_call_of(operation, "select") &&
         has_input(operation, [](const Object& A) { return is_complex(A.type()); });
}

// It tests the bits of a mask's value, so -0.0 is true.
bool takes_negative_zero_as_true(const Operation& operation) {
  const model::Write& how = operation.write.how;
  if (!how.mask || how.structural) return false;

  const model::Entries entries = how.mask->entries();
  return std::any_of(entries.begin(), entries.end(), [](const model::Entry& m) {
    return !is_true(m.value) && !identical(m.value, whole(m.value.type, 0));
  });
}

// If all entries share a value, it calls a user's operator once, although the indices differ.
bool ignores_the_indices_of_iso_entries(const Operation& operation) {
  const bool is_users = std::holds_alternative<Variable>(operation.inputs.front());
  return is_users && is_call_of(operation, "apply_IndexOp") && has_input(operation, may_be_iso);
}

// The sum of two full inputs, written over a full output whose entries share a value, leaves them
// sharing one.
bool keeps_a_full_output_iso(const Operation& operation) {
  return is_call_of(operation, "eWise") && is_full(operation.C) && may_be_iso(operation.C) &&
         has_input(operation, is_full);
}

// A hypersparse output that is also an input or the mask comes out with wrong row indices.
bool loses_the_rows_of_an_aliased_output(const Operation& operation) {
  const auto is_output = [&](const Object& A) { return A.is(operation.C); };
  const Object* mask = operation.writer.find(operation.write.mask);
  return is_call_of(operation, "Matrix_eWiseMult") &&
         (has_input(operation, is_output) || (mask != nullptr && is_output(*mask)));
}

// It selects by an index plus the scalar without first casting that to INT32.
bool selects_by_an_uncast_index(const Operation& operation) {
  return is_call_of(operation, "select") && uses(operation, "INDEX_INT32") && is_huge(operation.C);
}

// An inner dimension of 0 can give entries.
bool multiplies_nothing_into_something(const Operation& operation) {
  const bool is_product = is_call_of(operation, "GrB_mx") || is_call_of(operation, "GrB_vx");
  return is_product && has_input(operation, [](const Object& A) { return A.shape().cells() == 0; });
}

// A large value of a user's type, bound to an operator that never reads it, overruns its stack.
bool overruns_on_an_unread_scalar(const Operation& operation) {
  const bool is_predefined = std::holds_alternative<Symbol>(operation.inputs.front());
  if (!is_predefined || !is_call_of(operation, "apply_BinaryOp")) return false;
  return is_call_of(operation, "UDT") ||
         has_input(operation, [](const Object& A) { return is_user(A.type()); });
}

// Assign and extract may visit every index of a range, which in a huge dimension never ends.
bool walks_a_huge_range(const Operation& operation) {
  const auto is_range = [](const Argument& input) {
    return std::holds_alternative<Constant>(input);
  };
  return std::any_of(operation.inputs.begin(), operation.inputs.end(), is_range) &&
         (is_huge(operation.C) || has_input(operation, is_huge));
}

// The sum of an index and a scalar near the end of INT64 wraps before it is compared.
bool overflows_beside_a_far_diagonal(const Operation& operation) {
  if (!uses(operation, "GrB_TRI")) return false;

  const Argument& scalar = operation.inputs.back();
  const Object* object = operation.writer.find(scalar);
  const Value y = object != nullptr ? *object->value->at(0, 0) : std::get<Value>(scalar);
  return std::abs(cast(y, Type::fp64).number.real()) > 0x1p62;
}

// It can crash when a matrix is assigned into itself under itself as the mask.
bool crashes_on_assigning_to_itself(const Operation& operation) {
  const Object* mask = operation.writer.find(operation.write.mask);
  return is_call_of(operation, "assign") && mask != nullptr && mask->is(operation.C) &&
         has_input(operation, [&](const Object& A) { return A.is(operation.C); });
}

// A matrix of 2^60 by 0 counts as full, and it may then visit every row.
bool walks_the_rows_of_nothing(const Operation& operation) {
  return is_huge(operation.C) && operation.C.shape().cells() == 0;
}

// It casts the scalars of a union even for an operator that never reads them.
bool casts_the_unread_scalars_of_a_union(const Operation& operation) {
  const bool is_predefined = std::holds_alternative<Symbol>(operation.inputs.front());
  return is_predefined && is_call_of(operation, "eWiseUnion") &&
         has_input(operation, [](const Object& A) { return is_user(A.type()); });
}

}  // namespace

bool peer_gets_wrong(const Operation& operation) {
  const auto faults = {subtracts_the_scalar_of_diagindex,
                       refuses_to_order_complex_entries,
                       takes_negative_zero_as_true,
                       ignores_the_indices_of_iso_entries,
                       keeps_a_full_output_iso,
                       loses_the_rows_of_an_aliased_output,
                       multiplies_nothing_into_something,
                       overruns_on_an_unread_scalar,
                       walks_a_huge_range,
                       overflows_beside_a_far_diagonal,
                       selects_by_an_uncast_index,
                       crashes_on_assigning_to_itself,
                       walks_the_rows_of_nothing,
                       casts_the_unread_scalars_of_a_union};
  return std::any_of(faults.begin(), faults.end(), [&](auto fault) { return fault(operation); });
}

// It adds in the value that the entries would share, if there were any.
bool peer_sums_wrongly(const Object& A) {
  return A.value->nvals() == 0;
}

// No fault: ANY may give either operand, and it does not always pick the second as the model does.
bool peer_may_differ(const model::BinaryOp& op) {
  return op.op == model::Op::any;
}

}  // namespace programs
