#include "support/predefined.hpp"

#include <stdexcept>

namespace support {
namespace {

using model::IndexOp;
using model::Op;
using model::Type;
using model::Unary;

// The tables hold the addresses of the handles, so they are constants and cost no code.
template <class Handle, class Operator = Op>
struct Row {
  const char* name;
  Handle* handle;
  Type type;
  Operator op = {};
  Operator multiply = {};
};

struct DescriptorRow {
  GrB_Descriptor* handle;
  bool replace;
  bool structural;
  bool complement;
  Transposes transposes;
};

#define TYPE(name, type, ...) {#name, &name, Type::type},
#define OPERATOR(name, type, op) {#name, &name, Type::type, Op::op},
#define UNARY_OPERATOR(name, type, op) {#name, &name, Type::type, Unary::op},
#define INDEX_OPERATOR(name, type, op) {#name, &name, Type::type, IndexOp::op},
#define SEMIRING(name, type, add, multiply) {#name, &name, Type::type, Op::add, Op::multiply},
#define DESCRIPTOR(name, R, S, C, T0, T1) {&name, R, S, C, {T0, T1}},

constexpr Row<GrB_Type> type_rows[] = {GB_PREDEFINED_TYPES(TYPE)};
constexpr Row<GrB_UnaryOp, Unary> unary_rows[] = {GB_BASIC_UNARY_OPS(UNARY_OPERATOR)};
constexpr Row<GrB_BinaryOp> binary_rows[] = {GB_BASIC_BINARY_OPS(OPERATOR)};
constexpr Row<GrB_Monoid> monoid_rows[] = {GB_PREDEFINED_MONOIDS(OPERATOR)};
constexpr Row<GrB_Semiring> semiring_rows[] = {GB_PREDEFINED_SEMIRINGS(SEMIRING)};
constexpr DescriptorRow descriptor_rows[] = {GB_PREDEFINED_DESCRIPTORS(DESCRIPTOR)};
constexpr Row<GrB_IndexUnaryOp, IndexOp> index_rows[] = {
    GB_PREDEFINED_INDEX_UNARY_OPS(INDEX_OPERATOR)};

template <class Named, class Rows>
std::vector<Named> list_of(const Rows& rows) {
  std::vector<Named> list;
  for (const auto& row : rows) {
    if constexpr (std::is_same_v<Named, NamedSemiring>) {
      list.push_back({row.name, *row.handle, {row.op, row.multiply, row.type}});
    } else {
      list.push_back({row.name, *row.handle, {row.op, row.type}});
    }
  }
  return list;
}

template <class Rows>
auto look_up(const Rows& rows, Type type, Op op = {}, Op multiply = {}) {
  for (const auto& row : rows) {
    if (row.type == type && row.op == op && row.multiply == multiply) return *row.handle;
  }
  throw std::logic_error("no predefined object has that meaning");
}

}  // namespace

const std::vector<NamedUnaryOp>& unary_ops() {
  static const auto list = list_of<NamedUnaryOp>(unary_rows);
  return list;
}

const std::vector<NamedBinaryOp>& binary_ops() {
  static const auto list = list_of<NamedBinaryOp>(binary_rows);
  return list;
}

const std::vector<NamedIndexUnaryOp>& index_unary_ops() {
  static const auto list = list_of<NamedIndexUnaryOp>(index_rows);
  return list;
}

const std::vector<NamedMonoid>& monoids() {
  static const auto list = list_of<NamedMonoid>(monoid_rows);
  return list;
}

const std::vector<NamedSemiring>& semirings() {
  static const auto list = list_of<NamedSemiring>(semiring_rows);
  return list;
}

GrB_Type handle_of(Type type) {
  return look_up(type_rows, type);
}

GrB_BinaryOp handle_of(const model::BinaryOp& op) {
  return look_up(binary_rows, op.xtype, op.op);
}

GrB_Semiring handle_of(const model::Semiring& semiring) {
  return look_up(semiring_rows, semiring.multiply.xtype, semiring.add.op, semiring.multiply.op);
}

GrB_Monoid monoid_of(const model::BinaryOp& add) {
  return look_up(monoid_rows, add.ztype, add.op);
}

GrB_Descriptor descriptor_of(const model::Write& how, Transposes transposes) {
  for (const DescriptorRow& row : descriptor_rows) {
    if (row.replace == how.replace && row.structural == how.structural &&
        row.complement == how.complement && row.transposes.first == transposes.first &&
        row.transposes.second == transposes.second) {
      return *row.handle;
    }
  }
  return nullptr;
}

}  // namespace support
