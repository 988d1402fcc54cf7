// The names and types of objects, the parts of algebraic ones, and the fields of descriptors.

#include "api/descriptors.hpp"
#include "api/fields/fields.hpp"
#include "api/names.hpp"
#include "api/predefined.hpp"

namespace tessera {
namespace {

// The types of an algebraic object: its first input, second input and output. Null if it has none.
std::array<const Type*, 3> signature(Header& object) {
  const auto of = [](const auto& op) { return std::array{op.x, op.y, op.z}; };

  switch (object.kind) {
    case Kind::binary_op: return of(object_at<GB_BinaryOp_opaque>(object).op);
    case Kind::index_op: return of(object_at<GB_IndexUnaryOp_opaque>(object).op);
    case Kind::index_binary_op: return of(object_at<GB_IndexBinaryOp_opaque>(object).op);
    case Kind::monoid: return of(object_at<GB_Monoid_opaque>(object).op);
    case Kind::semiring: return of(object_at<GB_Semiring_opaque>(object).semiring.multiply);
    default: {
      const UnaryOp& op = object_at<GB_UnaryOp_opaque>(object).op;
      return {op.x, nullptr, op.z};
    }
  }
}

// The object, or a semiring's part of that kind.
GB_Monoid_opaque& monoid(Property p) {
  if (p.object.kind == Kind::monoid) return object_at<GB_Monoid_opaque>(p.object);
  return checked(object_at<GB_Semiring_opaque>(p.object).add_handle, "the semiring's monoid");
}

GB_BinaryOp_opaque& binary_op(Property p) {
  if (p.object.kind == Kind::binary_op) return object_at<GB_BinaryOp_opaque>(p.object);
  return checked(object_at<GB_Semiring_opaque>(p.object).multiply_handle,
                 "the semiring's multiply");
}

// The type that the field is about.
const Type* type_in(Property p) {
  if (p.object.kind == Kind::collection)
    return object_at<GB_Matrix_opaque>(p.object).collection.type();
  if (p.object.kind == Kind::type) return object_at<GB_Type_opaque>(p.object).type;

  if (p.field == GxB_THETA_TYPE_CODE || p.field == GxB_THETA_TYPE_STRING) {
    return p.object.kind == Kind::index_binary_op
               ? object_at<GB_IndexBinaryOp_opaque>(p.object).theta_type
               : binary_op(p).theta_type;
  }

  const int first = p.field < GrB_EL_TYPE_STRING ? GrB_INP0_TYPE_CODE : GrB_INP0_TYPE_STRING;
  return signature(p.object)[p.field - first];
}

int32_t type_code(Property p) {
  const Type* type = type_in(p);
  return type != nullptr ? public_code(type->code) : no_number;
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

int32_t type_size_as_number(Property p) {
  return static_cast<int32_t>(std::min<size_t>(type_size(p), INT32_MAX));
}

// A field that is one of the texts of names.hpp.
template <const char* (*get)(const Header&), void (*set)(Header&, const char*)>
constexpr Field<const char*> text_field(int id, unsigned owners) {
  return {id, owners, [](Property p) { return get(p.object); },
          [](Property p, const char* text) { set(p.object, text); }};
}

constexpr Field<int32_t> descriptor_field(int id) {
  return {
      id, owner::Descriptor,
      [](Property p) -> int32_t {
        return get_descriptor_field(object_at<GB_Descriptor_opaque>(p.object).descriptor, p.field);
      },
      [](Property p, int32_t value) {
        set_descriptor_field(object_at<GB_Descriptor_opaque>(p.object).descriptor, p.field, value);
      }};
}

Opaque monoid_operator(Property p) {
  return Opaque::at(monoid(p).op_handle);
}

Opaque semiring_part(Property p) {
  const auto& semiring = object_at<GB_Semiring_opaque>(p.object);
  return p.field == GxB_SEMIRING_MONOID ? Opaque::at(semiring.add_handle)
                                        : Opaque::at(semiring.multiply_handle);
}

std::optional<Value> identity(Property p) {
  return identity_of(monoid(p));
}

std::optional<Value> terminal(Property p) {
  return terminal_of(monoid(p));
}

std::optional<Value> theta(Property p) {
  const GB_BinaryOp_opaque& op = binary_op(p);
  if (op.theta_type == nullptr) return std::nullopt;
  return Value(op.theta_type, op.indexed.theta, op.theta_type);
}

#if TESSERA_ABI >= 10
Opaque print_function(Property p) {
  return Opaque::at(object_at<GB_Type_opaque>(p.object).print);
}

void set_print_function(Property p, Opaque value) {
  object_at<GB_Type_opaque>(p.object).print = value.function<GxB_print_function>();
}
#endif

constexpr unsigned typed = owner::Type | owner::collections;
constexpr unsigned summing = owner::Monoid | owner::Semiring;
constexpr unsigned bound = owner::BinaryOp | owner::Semiring;
constexpr unsigned named = ~unsigned{owner::Global | owner::Serialized};

constexpr Field<int32_t> numbers[] = {
    descriptor_field(GrB_OUTP_FIELD),
    descriptor_field(GrB_MASK_FIELD),
    descriptor_field(GrB_INP0_FIELD),
    descriptor_field(GrB_INP1_FIELD),
    descriptor_field(GxB_AxB_METHOD),
    descriptor_field(GxB_SORT),
    descriptor_field(GxB_COMPRESSION),
    descriptor_field(GxB_IMPORT),
#if TESSERA_ABI >= 10
    descriptor_field(GxB_ROWINDEX_LIST),
    descriptor_field(GxB_COLINDEX_LIST),
    descriptor_field(GxB_VALUE_LIST),
#elif TESSERA_ABI < 8
    descriptor_field(GxB_NTHREADS),
#endif

    {GrB_SIZE, owner::Type, type_size_as_number},
    {GrB_EL_TYPE_CODE, typed, type_code},
    {GrB_INP0_TYPE_CODE, owner::algebra, type_code},
    {GrB_INP1_TYPE_CODE, owner::algebra, type_code},
    {GrB_OUTP_TYPE_CODE, owner::algebra, type_code},
    {GxB_THETA_TYPE_CODE, bound | owner::IndexBinaryOp, type_code},
};

constexpr Field<const char*> texts[] = {
    text_field<name_of, set_name>(GrB_NAME, named),
    text_field<source_of, set_source>(GxB_JIT_C_DEFINITION, owner::Type | owner::operators),
    text_field<c_name_of, set_c_name>(GxB_JIT_C_NAME, owner::operators),
    {GxB_JIT_C_NAME, owner::Type, type_c_name,
     [](Property p, const char* text) { set_c_name(p.object, text); }},
    {GxB_JIT_C_NAME, owner::collections, type_c_name},

    {GrB_EL_TYPE_STRING, typed, type_name},
    {GrB_INP0_TYPE_STRING, owner::algebra, type_name},
    {GrB_INP1_TYPE_STRING, owner::algebra, type_name},
    {GrB_OUTP_TYPE_STRING, owner::algebra, type_name},
    {GxB_THETA_TYPE_STRING, bound | owner::IndexBinaryOp, type_name},
};

constexpr Field<Opaque> opaques[] = {
    {GxB_MONOID_OPERATOR, summing, monoid_operator},
    {GxB_SEMIRING_MONOID, owner::Semiring, semiring_part},
    {GxB_SEMIRING_MULTIPLY, owner::Semiring, semiring_part},
#if TESSERA_ABI >= 10
    {GxB_PRINT_FUNCTION, owner::Type, print_function, set_print_function},
#endif
};

constexpr Field<size_t> sizes[] = {
    {GrB_SIZE, owner::Type, type_size},
};

constexpr Field<std::optional<Value>> values[] = {
    {GxB_MONOID_IDENTITY, summing, identity},
    {GxB_MONOID_TERMINAL, summing, terminal},
    {GxB_THETA, bound, theta},
};

}  // namespace

constinit const Fields object_fields = {
    .numbers = numbers, .texts = texts, .opaques = opaques, .sizes = sizes, .values = values};

int32_t public_code(TypeCode code) {
  switch (code) {
    case TypeCode::user: return GrB_UDT_CODE;
    case TypeCode::fc32: return GxB_FC32_CODE;
    case TypeCode::fc64: return GxB_FC64_CODE;
    default: return GrB_BOOL_CODE + static_cast<int>(code);
  }
}

}  // namespace tessera
