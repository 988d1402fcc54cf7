#pragma once

#include "runtime/function_ref.hpp"

namespace tessera {

using PrintFunction = int (*)(const char* format, ...);

// Where explanations go. Null means standard error.
void set_print_function(PrintFunction print);
PrintFunction print_function();

// While it lives, the calling thread's explanations go to a function, whatever the setting is.
class ExplanationTaker {
 public:
  explicit ExplanationTaker(FunctionRef<void(const char* line)> take);
  ExplanationTaker(const ExplanationTaker&) = delete;
  ExplanationTaker& operator=(const ExplanationTaker&) = delete;
  ~ExplanationTaker();

  void take(const char* line) const { take_(line); }

 private:
  FunctionRef<void(const char* line)> take_;
  const ExplanationTaker* outer_;
};

bool explaining();

// Prints one line about a choice, if the user asked for them.
[[gnu::format(printf, 1, 2)]] void explain(const char* format, ...);

}  // namespace tessera
