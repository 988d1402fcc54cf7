// Says which program was running when the process died.

#pragma once

#include <string>

namespace programs {

// While it lives, a fatal signal prints the text on standard error before it takes its course. A
// sanitizer raises one if its options have abort_on_error=1. There is one note at a time.
class CrashNote {
 public:
  explicit CrashNote(const std::string& text);
  CrashNote(const CrashNote&) = delete;
  CrashNote& operator=(const CrashNote&) = delete;
  ~CrashNote();
};

}  // namespace programs
