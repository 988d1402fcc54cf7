#include "compiled/source.hpp"

#include "algebra/expressions.hpp"
#include "algebra/user_text.hpp"
#include "compiled/options.hpp"

namespace tessera {
namespace {

constexpr const char* prelude =
#include "prelude_text.inc"
    ;

constexpr const char* direct_types =
#include "direct_types_text.inc"
    ;

constexpr const char* work =
#include "work_text.inc"
    ;

constexpr const char* direct_loops =
#include "direct_loops_text.inc"
    "GB_EXPORTED const struct GB_Loops gb_exported =\n"
    "    {gb_pull, gb_sum_runs, gb_scatter, gb_add_row, gb_add_dense_rows, gb_fold, 0};\n";

// In the order of TypeCode.
constexpr const char* c_types[] = {"bool",    "int8_t",     "uint8_t",   "int16_t",  "uint16_t",
                                   "int32_t", "uint32_t",   "int64_t",   "uint64_t", "float",
                                   "double",  "GxB_FC32_t", "GxB_FC64_t"};

// A name that is anything but an identifier would be code.
bool has_plain_name(const Definition* definition) {
  const auto is_letter = [](char c) { return c == '_' || ((c | ' ') >= 'a' && (c | ' ') <= 'z'); };
  const auto is_plain = [&](char c) { return is_letter(c) || (c >= '0' && c <= '9'); };
  return !definition->name.empty() && is_letter(definition->name[0]) &&
         std::ranges::all_of(definition->name, is_plain);
}

// How each source starts. Empty unless each name is plain.
std::string text_of(std::initializer_list<const Type*> types,
                    std::initializer_list<const Definition*> operators) {
  UserText users;
  for (const Type* type : types) users.add(*type);
  for (const Definition* op : operators) users.add(op);
  if (!std::ranges::all_of(users.definitions(), has_plain_name)) return {};

  const char* preface = compiler_options.preface;
  return std::string(prelude) + direct_types + (preface != nullptr ? preface : "") + '\n' +
         users.text() + '\n';
}

// The library's arrays are aligned as malloc's are, and wider vectors might count on more.
std::string alignment_checks(std::initializer_list<const Type*> types) {
  std::string text;
  for (const Type* type : types) {
    if (type->definition == nullptr) continue;
    text += "typedef char gb_is_over_aligned[__alignof__(" + type->definition->name +
            ") <= 16 ? 1 : -1];\n";
  }
  return text;
}

// As a struct, even an array can be assigned.
std::string sum_type(const Type& type) {
  std::string member = "char value[" + std::to_string(type.size) + "] __attribute__((aligned(" +
                       std::to_string(std::min<size_t>(type.size & -type.size, 16)) + ")))";
  if (type.definition != nullptr) member = type.definition->name + " value";
  if (type.code != TypeCode::user)
    member = std::string(c_types[static_cast<size_t>(type.code)]) + " value";
  return "typedef struct { " + member + "; } gb_z;\n";
}

// The statements that set *gb_result from *gb_first and *gb_second. Empty if the operator has no
// text.
std::string body_of(const BinaryOp& op) {
  const char* x = op.swapped ? "gb_second" : "gb_first";
  const char* y = op.swapped ? "gb_first" : "gb_second";
  if (op.code == Opcode::user && op.definition != nullptr)
    return op.definition->name + "((void*)gb_result, (void*)" + x + ", (void*)" + y + ");";

  if (op.code == Opcode::first) return "*gb_result = *(const gb_z*)gb_first;";
  if (op.code == Opcode::second || op.code == Opcode::any)
    return "*gb_result = *(const gb_z*)gb_second;";
  if (!is_plain_c(op.code, op.x->code)) return {};

  const std::string type = c_types[static_cast<size_t>(op.x->code)];
  std::string body = op.x->size > 4 ? "typedef uint64_t U;\n" : "typedef uint32_t U;\n";
  body += "const " + type + " x = *(const " + type + "*)" + x + ";\n";
  body += "const " + type + " y = *(const " + type + "*)" + y + ";\n";
  body += "(void)sizeof(U), (void)x, (void)y;\n";
  return body + "gb_result->value = " + expression_of(op.code, op.x->code) + ";";
}

std::string function_text(const char* name, const std::string& body) {
  return std::string("static inline void ") + name +
         "(gb_z* gb_result, const void* gb_first, const void* gb_second) {\n" + body + "\n}\n";
}

// The address of item k of one of a block's arrays.
std::string item(const char* array, const Type* type) {
  return std::string("(void*)(gb_block.") + array + " + gb_k * " + std::to_string(type->size) + ")";
}

// Flags are first turned into a list, as a branch on each could not be predicted.
constexpr const char* map_start = R"(
__attribute__((flatten)) static void gb_map(const struct GB_Block* gb_given) {
  const struct GB_Block gb_block = *gb_given;
  uint16_t gb_list[256];
  size_t gb_count = 0;
  for (size_t gb_k = 0; gb_block.present && gb_k < gb_block.size; ++gb_k) {
    gb_list[gb_count] = (uint16_t)gb_k;
    gb_count += gb_block.present[gb_k];
  }
)";
static_assert(block_size == 256);

std::string loops_around(const std::string& call) {
  return "for (size_t gb_k = 0; !gb_block.present && gb_k < gb_block.size; ++gb_k) " + call +
         ";\nfor (size_t gb_t = 0, gb_k; gb_t < gb_count; ++gb_t) gb_k = gb_list[gb_t], " + call +
         ";\n";
}

// `by_address` are the arguments if the block has addresses, which only a binary operator's may.
std::string source_of_map(const Definition* op, std::initializer_list<const Type*> types,
                          const std::string& arguments, const std::string& by_address = {}) {
  const std::string users = op != nullptr ? text_of(types, {op}) : std::string();
  if (users.empty()) return {};

  std::string loops = loops_around(op->name + "(" + arguments + ")");
  if (!by_address.empty()) {
    loops = "if (gb_block.has_addresses) {\n" + loops_around(op->name + "(" + by_address + ")") +
            "return;\n}\n" + loops;
  }
  return users + alignment_checks(types) + map_start + loops +
         "}\nGB_EXPORTED const struct GB_Loops gb_exported = {.map = gb_map};\n";
}

}  // namespace

std::string source_of(const Semiring& semiring) {
  const auto& [add, multiply] = semiring;
  const std::string sum = body_of(add);
  const std::string product = body_of(multiply);
  if (sum.empty() || product.empty()) return {};

  const auto types = {multiply.x, multiply.y, add.z};
  const std::string users = text_of(types, {add.definition, multiply.definition});
  if (users.empty()) return {};

  return users + alignment_checks(types) + sum_type(*add.z) +
         "enum { gb_has_terminal = " + (add.terminal != nullptr ? "1" : "0") + " };\n" +
         function_text("gb_sum", sum) + function_text("gb_product", product) + work + direct_loops;
}

std::string source_of(const BinaryOp& op) {
  const auto [x, y] = op.swapped ? std::pair(op.y, op.x) : std::pair(op.x, op.y);
  return source_of_map(
      op.code == Opcode::user ? op.definition : nullptr, {x, y, op.z},
      item("z", op.z) + ", " + item("x", x) + ", " + item("y", y),
      item("z", op.z) + ", ((void* const*)gb_block.x)[gb_k], ((void* const*)gb_block.y)[gb_k]");
}

std::string source_of(const UnaryOp& op) {
  return source_of_map(op.definition, {op.x, op.z}, item("z", op.z) + ", " + item("x", op.x));
}

std::string source_of(const IndexOp& op) {
  return source_of_map(op.definition, {op.x, op.y, op.z},
                       item("z", op.z) + ", " + item("x", op.x) +
                           ", gb_block.rows[gb_k], gb_block.columns[gb_k], (void*)gb_block.y");
}

std::string source_of_function(const Definition& op, std::initializer_list<const Type*> types) {
  const std::string users = text_of(types, {&op});
  if (users.empty()) return {};
  return users + "GB_EXPORTED void (*const gb_exported)(void) = (void (*)(void))" + op.name + ";\n";
}

std::string source_of_size(const Definition& type) {
  const std::string users = text_of({}, {&type});
  if (users.empty()) return {};
  return users + "GB_EXPORTED const size_t gb_exported = sizeof(" + type.name + ");\n";
}

}  // namespace tessera
