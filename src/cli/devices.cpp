#include <iostream>

#include "algorithms/matrix.hpp"
#include "cli/library.hpp"

namespace tessera::cli {

void run_devices() {
  const Library library({});

  char description[256];
  for (size_t number = 0;; ++number) {
    const GrB_Info info = tessera_device(number, description, sizeof description);
    if (info == GrB_NO_VALUE) return;

    algorithms::check(info);
    std::cout << number << '\t' << description << '\n';
  }
}

}  // namespace tessera::cli
