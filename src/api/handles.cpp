#include "api/handles.hpp"

#include "api/guard.hpp"

namespace tessera {

const char* name_of(Kind kind) {
  constexpr const char* names[] = {"GrB_Global",   "GrB_Type",         "GrB_UnaryOp",
                                   "GrB_BinaryOp", "GrB_IndexUnaryOp", "GxB_IndexBinaryOp",
                                   "GxB_SelectOp", "GxB_Context",      "GrB_Monoid",
                                   "GrB_Semiring", "GrB_Descriptor",   "scalar, vector or matrix",
                                   "blob"};
  return names[static_cast<uint64_t>(kind) - static_cast<uint64_t>(Kind::global)];
}

void refuse_handle(const void* handle, Kind kind, const char* name) {
  require(handle, name);
  fail(GrB_UNINITIALIZED_OBJECT, "%s is not a %s: it was never made, or has been freed", name,
       name_of(kind));
}

Collection& output_of(GrB_Matrix handle, const char* name) {
  Collection& output = collection_of(handle, name);
#if TESSERA_ABI >= 10
  if (output.is_borrowed())
    fail(GxB_OUTPUT_IS_READONLY, "%s cannot be changed, as it has a read-only array", name);
#endif
  return output;
}

Value identity_of(const GB_Monoid_opaque& monoid) {
  if (monoid.identity == nullptr) return identity_of(monoid.op);
  return {monoid.op.z, monoid.identity, monoid.op.z};
}

std::optional<Value> terminal_of(const GB_Monoid_opaque& monoid) {
  if (monoid.terminal == nullptr) return terminal_of(monoid.op);
  return Value(monoid.op.z, monoid.terminal, monoid.op.z);
}

Descriptor descriptor_of(GrB_Descriptor handle) {
  return handle != nullptr ? checked(handle, "the descriptor").descriptor : Descriptor{};
}

void refuse_cast(const Type* from, const Type* to, const char* from_name, const char* to_name) {
  fail(GrB_DOMAIN_MISMATCH, "the type of %s (%s) cannot be cast to the type of %s (%s)", from_name,
       from->name, to_name, to->name);
}

Value value_of(GrB_Scalar handle, const char* name) {
  Collection& scalar = collection_of(handle, name);
  Value value(scalar.type());
  if (scalar.entries() == 0 || !scalar.get(0, 0, value.data(), value.type())) {
    fail(GrB_EMPTY_OBJECT, "%s has no value", name);
  }
  return value;
}

}  // namespace tessera
