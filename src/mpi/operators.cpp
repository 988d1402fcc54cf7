#include "mpi/operators.hpp"

#include <unordered_map>

#include "mpi/agreement.hpp"

namespace tessera::mpi {
namespace {

struct Known {
  std::string_view word;
  uint64_t number;
};

template <class Handle>
struct Row {
  const Handle* handle;
  const char* word;
};

#define ROW(name, type, word) {&name, #word},
constexpr Row<GrB_UnaryOp> unary_rows[] = {GB_PREDEFINED_UNARY_OPS(ROW)};
constexpr Row<GrB_BinaryOp> binary_rows[] = {GB_PREDEFINED_BINARY_OPS(ROW)};
constexpr Row<GrB_IndexUnaryOp> index_rows[] = {GB_PREDEFINED_INDEX_UNARY_OPS(ROW)};
#undef ROW

std::unordered_map<const void*, Known> predefined_operators() {
  std::unordered_map<const void*, Known> table;
  const auto enter = [&](const auto& rows) {
    for (const auto& row : rows) table.emplace(*row.handle, Known{row.word, table.size() + 1});
  };

  enter(unary_rows);
  enter(binary_rows);
  enter(index_rows);
  return table;
}

Known look_up(const void* handle) {
  // It is never destroyed, as the program may still call from its own destructors.
  static const auto& table = *new auto(predefined_operators());
  const auto found = table.find(handle);
  return found != table.end() ? found->second : Known{};
}

std::string_view noted_word(const void* handle) {
  require(handle, "the operator");
  const Known known = look_up(handle);
  note_argument(known.number);
  return known.word;
}

}  // namespace

Operator::Operator(GrB_UnaryOp op) : word(noted_word(op)) {
  check(GxB_UnaryOp_ztype(&type, op));
  reads_position = word.starts_with("position");
}

Operator::Operator(GrB_BinaryOp op) : word(noted_word(op)) {
  check(GxB_BinaryOp_ztype(&type, op));
  if (is_predefined()) {
    reads_position = (word.starts_with("first") && word != "first") ||
                     (word.starts_with("second") && word != "second");
    return;
  }

  int32_t code = 0;
  reads_position = GrB_BinaryOp_get_INT32(op, &code, GxB_THETA_TYPE_CODE) == GrB_SUCCESS;
}

Operator::Operator(GrB_IndexUnaryOp op) : word(noted_word(op)) {
  reads_position = !word.starts_with("value");

  int32_t code = GrB_UDT_CODE;
  check(GrB_IndexUnaryOp_get_INT32(op, &code, GrB_OUTP_TYPE_CODE));
  if (code == GrB_UDT_CODE) return;

  char name[GxB_MAX_NAME_LEN];
  check(GxB_IndexUnaryOp_ztype_name(name, op));
  check(GxB_Type_from_name(&type, name));
}

std::string_view word_of(GrB_BinaryOp op) {
  return look_up(op).word;
}

GrB_BinaryOp operator_of(GrB_Monoid monoid) {
  GrB_BinaryOp op = nullptr;
  check(GxB_Monoid_operator(&op, monoid));
  return op;
}

GrB_Monoid monoid_of(GrB_Semiring semiring) {
  GrB_Monoid monoid = nullptr;
  check(GxB_Semiring_add(&monoid, semiring));
  return monoid;
}

GrB_BinaryOp multiply_of(GrB_Semiring semiring) {
  GrB_BinaryOp op = nullptr;
  check(GxB_Semiring_multiply(&op, semiring));
  return op;
}

}  // namespace tessera::mpi
