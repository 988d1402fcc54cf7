#pragma once

namespace tessera {

using PrintFunction = int (*)(const char* format, ...);

// Where explanations go. Null means standard error.
void set_print_function(PrintFunction print);
PrintFunction print_function();

bool explaining();

// Prints one line about a choice, if the user asked for them.
[[gnu::format(printf, 1, 2)]] void explain(const char* format, ...);

}  // namespace tessera
