#include "memory.hpp"

#include <malloc.h>

#include <fstream>
#include <stdexcept>
#include <string>

namespace bench {

void reset_peak_memory() {
  malloc_trim(0);

  std::ofstream control("/proc/self/clear_refs");
  control << "5" << std::flush;  // proc(5): reset the peak resident set size
  if (!control) throw std::runtime_error("cannot reset the peak through /proc/self/clear_refs");
}

int64_t peak_memory() {
  const std::string label = "VmHWM:";

  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(label)) return std::stoll(line.substr(label.size())) * 1024;
  }
  throw std::runtime_error("/proc/self/status does not give the peak memory");
}

}  // namespace bench
