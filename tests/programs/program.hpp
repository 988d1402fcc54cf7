// A program is a list of calls of the C API, with what each read must give. Functions and
// predefined objects are known by name only, so it can run on any GraphBLAS library.

#pragma once

#include <string>
#include <variant>
#include <vector>

#include "model/matrix.hpp"

namespace programs {

using model::Index;
using model::Type;
using model::Value;

// A predefined object, or GrB_ALL.
struct Symbol {
  std::string name;
};

// An enumerator or a macro, with the value that our header gives it.
struct Constant {
  const char* name;
  Index value;
};

// One of the program's variables, each a word that starts as 0 and most often holds a handle; and
// the address of one. Those with consecutive numbers form an array.
struct Variable {
  int number = 0;
};

struct Address {
  Variable of;
};

// The caller's memory, which is overwritten and freed as soon as the call returns.
struct Array {
  Type type;
  std::vector<Value> values;
};

// The address of a pointer to memory from the library's allocator, which the call takes over.
struct Handover {
  Array array;
};

// An array of handles.
struct Handles {
  std::vector<Variable> variables;
};

// The address of a C variable that the call sets, or leaves alone with GrB_NO_VALUE.
struct Result {
  Value before;
  std::optional<Value> expected;
};

struct Callback {
  std::string name;
  void (*function)();
};

// A Value is passed as its C type, or by address if that is a user's type.
using Argument = std::variant<std::nullptr_t, Index, Constant, Symbol, Variable, Address, Value,
                              Array, Handover, Handles, Result, Callback>;
using Arguments = std::vector<Argument>;

struct Call {
  std::string function;
  Arguments arguments;
};

enum class Kind { scalar, vector, matrix };

// Iterators do not cast, and run on Tessera alone, as their macros are compiled into the caller.
enum class Reading { tuples, entry_iterator, line_iterator };

// Reads all entries of a vector or matrix as `type`.
struct Check {
  Kind kind;
  Variable object;
  Type type;
  model::Entries expected;
  Reading reading = Reading::tuples;
};

using Step = std::variant<Call, Check>;

struct Program {
  std::vector<Step> steps;
  int variables = 0;
};

// "GrB_Matrix_dup"; and "GrB_Vector_build_INT8" or "GxB_Vector_build_FC32".
std::string function_name(Kind kind, const std::string& method);
std::string function_name(Kind kind, const std::string& method, Type type);

// With GxB_ for GrB_.
std::string as_extension(std::string function);

// One line, nearly in C. Long arrays are cut short.
std::string to_string(const Step& step);
std::string to_string(const Program& program);

}  // namespace programs
