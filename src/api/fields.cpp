#include "api/fields.hpp"

#include "api/descriptors.hpp"
#include "api/names.hpp"
#include "api/options.hpp"
#include "queue/queue.hpp"
#include "runtime/explain.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

Collection& collection(Property p) {
  return object_at<GB_Matrix_opaque>(p.object).collection;
}

Descriptor& descriptor(Property p) {
  return object_at<GB_Descriptor_opaque>(p.object).descriptor;
}

// The types of an algebraic object: its first input, second input and output. Null if it has none.
std::array<const Type*, 3> signature(Header& object) {
  const auto of = [](const auto& op) { return std::array{op.x, op.y, op.z}; };

  switch (object.kind) {
    case Kind::binary_op: return of(object_at<GB_BinaryOp_opaque>(object).op);
    case Kind::index_op: return of(object_at<GB_IndexUnaryOp_opaque>(object).op);
    case Kind::monoid: return of(object_at<GB_Monoid_opaque>(object).op);
    case Kind::semiring: return of(object_at<GB_Semiring_opaque>(object).semiring.multiply);
    default: {
      const UnaryOp& op = object_at<GB_UnaryOp_opaque>(object).op;
      return {op.x, nullptr, op.z};
    }
  }
}

// The type that the field is about.
const Type* type_in(Property p) {
  if (p.object.kind == Kind::collection) return collection(p).type();
  if (p.object.kind == Kind::type) return object_at<GB_Type_opaque>(p.object).type;

  const int first = p.field < GrB_EL_TYPE_STRING ? GrB_INP0_TYPE_CODE : GrB_INP0_TYPE_STRING;
  return signature(p.object)[p.field - first];
}

int32_t type_code(Property p) {
  const Type* type = type_in(p);
  if (type == nullptr) return no_number;

  switch (type->code) {
    case TypeCode::user: return GrB_UDT_CODE;
    case TypeCode::fc32: return GxB_FC32_CODE;
    case TypeCode::fc64: return GxB_FC64_CODE;
    default: return GrB_BOOL_CODE + static_cast<int>(type->code);
  }
}

const char* type_name(Property p) {
  const Type* type = type_in(p);
  return type != nullptr ? name_of(type) : no_text;
}

const char* type_c_name(Property p) {
  return c_name_of(type_in(p));
}

size_t type_size(Property p) {
  return type_in(p)->size;
}

const char* name(Property p) {
  return name_of(p.object);
}

void set_name(Property p, const char* text) {
  set_name(p.object, text);
}

const char* c_name(Property p) {
  return c_name_of(p.object);
}

void set_c_name(Property p, const char* text) {
  set_c_name(p.object, text);
}

int32_t descriptor_field(Property p) {
  return get_descriptor_field(descriptor(p), p.field);
}

void set_descriptor_field(Property p, int32_t value) {
  set_descriptor_field(descriptor(p), p.field, value);
}

// GrB_BOTH and GrB_UNKNOWN leave the choice to the library.
bool means_by_column(Property p, int32_t value) {
  const int last = p.field == GxB_FORMAT ? int{GxB_BY_COL} : int{GrB_UNKNOWN};
  if (value < 0 || value > last) fail(GrB_INVALID_VALUE, "%d is not an orientation", value);
  return value == GrB_COLMAJOR;
}

int32_t orientation(Property p) {
  return p.object.kind == Kind::global ? default_by_column() : collection(p).by_column();
}

void set_orientation(Property p, int32_t value) {
  if (p.object.kind == Kind::global) {
    set_default_by_column(means_by_column(p, value));
  } else {
    collection(p).hold_by_column(means_by_column(p, value));
  }
}

// A vector or scalar is always one column.
void check_orientation(Property p, int32_t value) {
  means_by_column(p, value);
}

int32_t layouts(Property p) {
  return collection(p).layouts().bits;
}

// Bits that name no layout are ignored, and no layout at all stands for any.
void set_layouts(Property p, int32_t value) {
  const int bits = value & GxB_ANY_SPARSITY;
  collection(p).allow_layouts({bits != 0 ? bits : GxB_ANY_SPARSITY});
}

int32_t layout(Property p) {
  return static_cast<int32_t>(collection(p).snapshot()->value().pattern->layout);
}

int32_t is_iso(Property p) {
  return collection(p).snapshot()->value().is_iso();
}

void set_iso(Property /*p*/, int32_t /*value*/) {
  fail(GrB_NOT_IMPLEMENTED, "GxB_ISO can be read, but not set");
}

int32_t mode(Property /*p*/) {
  return is_blocking() ? GrB_BLOCKING : GrB_NONBLOCKING;
}

int32_t threads(Property /*p*/) {
  return thread_limit();
}

void set_threads(Property /*p*/, int32_t value) {
  set_thread_limit(value);
}

int32_t burble(Property /*p*/) {
  return explaining();
}

void set_burble(Property /*p*/, int32_t value) {
  change_setting("explain", value != 0 ? "1" : "0");
}

const char* library_name(Property /*p*/) {
  return GxB_IMPLEMENTATION_NAME;
}

template <int32_t value>
int32_t constant(Property /*p*/) {
  return value;
}

constexpr Field<int32_t> number_fields[] = {
    {GrB_OUTP_FIELD, owner::Descriptor, descriptor_field, set_descriptor_field},
    {GrB_MASK_FIELD, owner::Descriptor, descriptor_field, set_descriptor_field},
    {GrB_INP0_FIELD, owner::Descriptor, descriptor_field, set_descriptor_field},
    {GrB_INP1_FIELD, owner::Descriptor, descriptor_field, set_descriptor_field},
    {GxB_AxB_METHOD, owner::Descriptor, descriptor_field, set_descriptor_field},
    {GxB_SORT, owner::Descriptor, descriptor_field, set_descriptor_field},

    {GrB_LIBRARY_VER_MAJOR, owner::Global, constant<GxB_IMPLEMENTATION_MAJOR>},
    {GrB_LIBRARY_VER_MINOR, owner::Global, constant<GxB_IMPLEMENTATION_MINOR>},
    {GrB_LIBRARY_VER_PATCH, owner::Global, constant<GxB_IMPLEMENTATION_SUB>},
    {GrB_API_VER_MAJOR, owner::Global, constant<GRB_VERSION>},
    {GrB_API_VER_MINOR, owner::Global, constant<GRB_SUBVERSION>},
    {GrB_API_VER_PATCH, owner::Global, constant<0>},
    {GrB_BLOCKING_MODE, owner::Global, mode},
    {GxB_MODE, owner::Global, mode},
    {GxB_NTHREADS, owner::Global, threads, set_threads},
    {GxB_BURBLE, owner::Global, burble, set_burble},

    {GrB_STORAGE_ORIENTATION_HINT, owner::Global | owner::Matrix, orientation, set_orientation},
    {GrB_STORAGE_ORIENTATION_HINT, owner::Scalar | owner::Vector, orientation, check_orientation},
    {GxB_FORMAT, owner::Global | owner::Matrix, orientation, set_orientation},
    {GxB_FORMAT, owner::Scalar | owner::Vector, orientation, check_orientation},
    {GxB_SPARSITY_CONTROL, owner::collections, layouts, set_layouts},
    {GxB_SPARSITY_STATUS, owner::collections, layout},
    {GxB_ISO, owner::collections, is_iso, set_iso},

    {GrB_EL_TYPE_CODE, owner::Type | owner::collections, type_code},
    {GrB_INP0_TYPE_CODE, owner::algebra, type_code},
    {GrB_INP1_TYPE_CODE, owner::algebra, type_code},
    {GrB_OUTP_TYPE_CODE, owner::algebra, type_code},
};

constexpr Field<size_t> size_fields[] = {
    {GrB_SIZE, owner::Type, type_size},
};

constexpr Field<const char*> text_fields[] = {
    {GrB_NAME, owner::Global, library_name},
    {GxB_LIBRARY_NAME, owner::Global, library_name},
    {GrB_NAME, ~unsigned{owner::Global}, name, set_name},

    {GxB_JIT_C_NAME, owner::operators, c_name, set_c_name},
    {GxB_JIT_C_NAME, owner::Type, type_c_name, set_c_name},
    {GxB_JIT_C_NAME, owner::collections, type_c_name},

    {GrB_EL_TYPE_STRING, owner::Type | owner::collections, type_name},
    {GrB_INP0_TYPE_STRING, owner::algebra, type_name},
    {GrB_INP1_TYPE_STRING, owner::algebra, type_name},
    {GrB_OUTP_TYPE_STRING, owner::algebra, type_name},
};

}  // namespace

template <>
std::span<const Field<int32_t>> fields() {
  return number_fields;
}

template <>
std::span<const Field<size_t>> fields() {
  return size_fields;
}

template <>
std::span<const Field<const char*>> fields() {
  return text_fields;
}

}  // namespace tessera
