// Collects the failures of many programs, and reports the shortest ones.

#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

namespace programs {

class Faults {
 public:
  Faults() = default;
  Faults(const Faults&) = delete;

  ~Faults() {
    std::sort(reports_.begin(), reports_.end(),
              [](auto& a, auto& b) { return a.size() < b.size(); });
    for (size_t k = 0; k < std::min(reports_.size(), most_shown); ++k) {
      ADD_FAILURE() << "one of " << reports_.size() << " failures: " << reports_[k];
    }
  }

  // Gives whether there was a fault.
  bool add(uint64_t seed, const std::string& circumstances, const std::string& fault) {
    if (fault.empty()) return false;
    reports_.push_back("seed " + std::to_string(seed) + ", " + circumstances + "\n" + fault);
    return true;
  }

 private:
  static constexpr size_t most_shown = 4;
  std::vector<std::string> reports_;
};

}  // namespace programs
