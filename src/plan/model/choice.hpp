#pragma once

#include <type_traits>

#include "runtime/explain.hpp"
#include "runtime/settings.hpp"

namespace tessera {

// A decision of the planner, and why it was taken.
template <class T>
struct Choice {
  T value{};
  const char* reason = "";

  operator T() const { return value; }
};

// What the user forced, or else the planner's own choice.
template <class T>
Choice<T> unless_forced(Setting setting, const Choice<T>& own) {
  const auto number = forced_number(setting);
  if (!number) return own;

  if constexpr (std::is_enum_v<T>) {
    return {static_cast<T>(static_cast<int>(*number)), "forced"};
  } else {
    return {static_cast<T>(*number), "forced"};
  }
}

inline void explain_choice(const char* what, const char* value, const char* reason) {
  explain("  %-12s %-10s %s", what, value, reason);
}

template <class T>
void explain_choice(Setting setting, const Choice<T>& choice) {
  if constexpr (std::is_enum_v<T>) {
    explain_choice(setting_name(setting), setting_word(setting, static_cast<int>(choice.value)),
                   choice.reason);
  } else {
    explain("  %-12s %-10g %s", setting_name(setting), static_cast<double>(choice.value),
            choice.reason);
  }
}

}  // namespace tessera
