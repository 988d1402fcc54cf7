#include "opencl/operators.hpp"

#include "algebra/expressions.hpp"
#include "algebra/user_text.hpp"

namespace tessera::opencl {
namespace {

struct Spelling {
  const char* name;
  const char* low = "0";
  const char* high = "0";
};

// In the order of TypeCode. A kernel's arrays cannot hold bools.
constexpr Spelling spellings[] = {{"uchar", "0", "1"},
                                  {"char", "CHAR_MIN", "CHAR_MAX"},
                                  {"uchar", "0", "UCHAR_MAX"},
                                  {"short", "SHRT_MIN", "SHRT_MAX"},
                                  {"ushort", "0", "USHRT_MAX"},
                                  {"int", "INT_MIN", "INT_MAX"},
                                  {"uint", "0", "UINT_MAX"},
                                  {"long", "LONG_MIN", "LONG_MAX"},
                                  {"ulong", "0", "ULONG_MAX"},
                                  {"float", "-INFINITY", "INFINITY"},
                                  {"double", "-INFINITY", "INFINITY"},
                                  {"float2"},
                                  {"double2"}};

constexpr const char* prelude_for_users =
#include "c_names.inc"
    ;

std::string name_of(const Type& type) {
  if (type.code != TypeCode::user) return spellings[static_cast<size_t>(type.code)].name;
  if (type.definition == nullptr) refuse("a user-defined type has no C text");
  return type.definition->name;
}

// Declares what the expressions call T, U, LOW and HIGH.
std::string names_for(const Type& type) {
  const Spelling& spelling = spellings[static_cast<size_t>(type.code)];
  return "typedef " + name_of(type) + " T; typedef " + (type.size > 4 ? "ulong" : "uint") +
         " U; const T LOW = " + spelling.low + ", HIGH = " + spelling.high + ";\n";
}

std::string builtin_body(const Function& f, const Type& operands, const std::string& expression,
                         bool is_swapped = false) {
  if (expression.empty()) refuse("there is no kernel for its operator");

  std::string body = names_for(operands);
  if (f.reads_x) body += name_of(f.x) + (is_swapped ? " y" : " x") + " = *first;\n";
  if (f.reads_y) body += name_of(f.y) + (is_swapped ? " x" : " y") + " = *second;\n";
  return body + "return (" + expression + (f.z.code == TypeCode::boolean ? ") != 0;" : ");");
}

std::string user_body(const Function& f, const std::string& arguments) {
  if (f.definition == nullptr) refuse("a user-defined operator has no C text");
  return name_of(f.z) + " gb_result;\n" + f.definition->name + "((void*)&gb_result, " + arguments +
         ");\nreturn gb_result;";
}

std::string function_text(const char* name, const Function& f) {
  return name_of(f.z) + " " + name + "(" + name_of(f.x) + "* first, " + name_of(f.y) +
         "* second, long ix, long jx, long iy, long jy) {\n" + f.body + "\n}\n";
}

std::string flag_text(const char* name, bool is_set) {
  return std::string("#define ") + name + (is_set ? " 1\n" : " 0\n");
}

std::string text_for_device(const UserText& users) {
  // These would build, but with other widths than on the host.
  for (const Definition* definition : users.definitions()) {
    for (const char* word : {"long long", "long double"}) {
      if (definition->source.find(word) != std::string::npos)
        refuse("the C text of " + definition->name + " has a " + word);
    }
  }
  return users.definitions().empty() ? std::string() : prelude_for_users + users.text();
}

}  // namespace

Function::Function(const BinaryOp& op)
    : z(*op.z),
      x(*op.x),
      y(*op.y),
      reads_x(op.reads_x()),
      reads_y(op.reads_y()),
      reads_position(op.reads_position()),
      definition(op.definition) {
  if (op.code == Opcode::user_indexed) refuse("there is no kernel for an index binary operator");
  if (op.is_user()) {
    body = user_body(*this,
                     op.swapped ? "(void*)second, (void*)first" : "(void*)first, (void*)second");
    return;
  }

  const Type& operands = op.swapped ? y : x;
  body = builtin_body(*this, operands, expression_of(op.code, operands.code), op.swapped);
  if (const std::string text = finality_of(op.code, x.code); !text.empty()) finality = text;
}

Function::Function(const UnaryOp& op)
    : z(*op.z), x(*op.x), y(x), reads_x(op.reads_x()), reads_y(false), definition(op.definition) {
  body = op.is_user() ? user_body(*this, "(void*)first")
                      : builtin_body(*this, x, expression_of(op.code, x.code));
}

Function::Function(const IndexOp& op)
    : z(*op.z),
      x(op.x != nullptr ? *op.x : *op.y),
      y(*op.y),
      reads_x(op.x != nullptr),
      reads_position(op.reads_position()),
      definition(op.definition) {
  const std::string i = op.transposed ? "jx" : "ix";
  const std::string j = op.transposed ? "ix" : "jx";
  body = op.is_user() ? user_body(*this, "(void*)first, " + i + ", " + j + ", (void*)second")
                      : "const long i = " + i + ", j = " + j + ";\n" +
                            builtin_body(*this, y, expression_of(op.code, y.code));
}

Function Function::identity(const Type& type) {
  Function f(builtin_unary_op(UnaryOpcode::identity, TypeCode::boolean));
  f.z = f.x = f.y = type;
  f.body = "return *first;";
  return f;
}

std::string text_of(const Function& op, const Function* monoid) {
  UserText users;
  for (const Type& type : {op.x, op.y, op.z}) users.add(type);
  users.add(op.definition);
  if (monoid != nullptr) users.add(monoid->definition);

  std::string text = text_for_device(users) + "typedef " + name_of(op.x) + " gb_x;\ntypedef " +
                     name_of(op.y) + " gb_y;\ntypedef " + name_of(op.z) + " gb_z;\n" +
                     function_text("gb_op", op);
  text += flag_text("gb_op_reads_x", op.reads_x) + flag_text("gb_op_reads_y", op.reads_y);
  text += flag_text("gb_op_reads_position", op.reads_position);
  text += flag_text("HAS_ONE_TYPE", is_same_type(op.x, op.z) && is_same_type(op.y, op.z));
  if (monoid == nullptr) return text;

  const std::string names = monoid->z.code == TypeCode::user ? "" : names_for(monoid->z);
  return text + function_text("gb_add", *monoid) + "bool gb_is_final(gb_z x) {\n" + names +
         "return " + monoid->finality + ";\n}\n";
}

}  // namespace tessera::opencl
