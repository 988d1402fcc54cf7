#include "programs/program.hpp"

namespace programs {
namespace {

constexpr size_t most_shown = 40;

std::string digits_of(const Value& x) {
  const std::string text = to_string(x);
  return text.substr(text.find(' ') + 1);
}

template <class Items, class Show>
std::string listed(const Items& items, const Show& show) {
  std::string text;
  for (size_t k = 0; k < items.size(); ++k) {
    if (k == most_shown) return text + ", ... " + std::to_string(items.size()) + " in all";
    text += (k > 0 ? ", " : "") + show(items[k]);
  }
  return text;
}

struct Spelling {
  std::string operator()(std::nullptr_t) const { return "NULL"; }
  std::string operator()(Index n) const { return std::to_string(static_cast<int64_t>(n)); }
  std::string operator()(const Constant& constant) const { return constant.name; }
  std::string operator()(const Symbol& symbol) const { return symbol.name; }
  std::string operator()(Variable x) const { return "x" + std::to_string(x.number); }
  std::string operator()(Address address) const { return "&" + (*this)(address.of); }
  std::string operator()(const Value& x) const { return digits_of(x); }
  std::string operator()(const Callback& callback) const { return callback.name; }

  std::string operator()(const Array& array) const {
    return "{" + listed(array.values, digits_of) + "}";
  }

  std::string operator()(const Handover& given) const { return "&" + (*this)(given.array); }

  std::string operator()(const Handles& handles) const {
    return "{" + listed(handles.variables, *this) + "}";
  }

  std::string operator()(const Result& result) const {
    const std::string after = result.expected ? digits_of(*result.expected) : "no value";
    return "&(" + digits_of(result.before) + " -> " + after + ")";
  }

  std::string operator()(const Call& call) const {
    const auto show = [this](const Argument& argument) { return std::visit(*this, argument); };
    return call.function + "(" + listed(call.arguments, show) + ")";
  }

  std::string operator()(const Check& check) const {
    const auto show = [](const model::Entry& x) {
      return "(" + std::to_string(x.i) + "," + std::to_string(x.j) + ") " + digits_of(x.value);
    };
    const std::string readers[] = {function_name(check.kind, "extractTuples", check.type),
                                   "iterate_over_entries", "iterate_over_lines"};
    return readers[static_cast<int>(check.reading)] + "(" + (*this)(check.object) + ") -> {" +
           listed(check.expected, show) + "}";
  }
};

}  // namespace

std::string function_name(Kind kind, const std::string& method) {
  constexpr const char* prefixes[] = {"GrB_Scalar_", "GrB_Vector_", "GrB_Matrix_"};
  return prefixes[static_cast<int>(kind)] + method;
}

std::string function_name(Kind kind, const std::string& method, Type type) {
  const std::string name = function_name(kind, method + "_" + name_of(type));
  return is_complex(type) ? as_extension(name) : name;
}

std::string as_extension(std::string function) {
  function[1] = 'x';
  return function;
}

std::string to_string(const Step& step) {
  return std::visit(Spelling(), step);
}

std::string to_string(const Program& program) {
  std::string text;
  for (const Step& step : program.steps) text += "  " + to_string(step) + "\n";
  return text;
}

}  // namespace programs
