#include "mpi/settings.hpp"

#include <charconv>
#include <locale>
#include <string>

#include "mpi/agreement.hpp"

namespace tessera::mpi {
namespace {

constexpr const char* names[] = {"grid_columns", "relabel", "mxm",
                                 "layers",       "stage",   "message_bytes"};

[[noreturn]] void refuse(const char* name, const char* value, const std::string& wanted) {
  fail(GrB_INVALID_VALUE, "%s is '%.64s', but must be auto or %s", name, value, wanted.c_str());
}

std::optional<uint64_t> number(const char* name, const char* value, uint64_t least, uint64_t most) {
  const std::string_view text = value;
  if (text == "auto") return std::nullopt;

  uint64_t parsed = 0;
  const auto [stop, error] = std::from_chars(text.begin(), text.end(), parsed);
  if (error != std::errc() || stop != text.end() || parsed < least || parsed > most)
    refuse(name, value, "a number from " + std::to_string(least) + " to " + std::to_string(most));
  return parsed;
}

std::optional<uint64_t> divisor(const char* name, const char* value, uint64_t most) {
  const std::optional<uint64_t> parsed = number(name, value, 1, most);
  if (parsed && world().ranks % *parsed != 0)
    refuse(name, value, "a divisor of the " + std::to_string(world().ranks) + " ranks");
  return parsed;
}

std::optional<Method> method(const char* name, const char* value) {
  const std::string_view text = value;
  if (text == "2d") return Method::summa;
  if (text == "1.5d") return Method::stationary;
  if (text == "sampled") return Method::sampled;
  if (text != "auto") refuse(name, value, "one of 2d, 1.5d and sampled");
  return std::nullopt;
}

// `shown` is what a refusal calls the setting.
void change(Settings& settings, std::string_view name, const char* shown, const char* value) {
  const int ranks = world().ranks;
  if (name == "grid_columns") {
    settings.grid_columns = divisor(shown, value, static_cast<uint64_t>(std::sqrt(ranks)));
  } else if (name == "relabel") {
    settings.relabel = number(shown, value, 0, UINT64_MAX);
  } else if (name == "mxm") {
    settings.mxm = method(shown, value);
  } else if (name == "layers") {
    settings.layers = divisor(shown, value, ranks);
  } else if (name == "stage") {
    settings.stage = number(shown, value, 1, INT32_MAX);
  } else if (name == "message_bytes") {
    settings.message_bytes = number(shown, value, 1, longest_message);
  } else {
    fail(GrB_INVALID_VALUE, "there is no setting '%.64s'", shown);
  }
}

}  // namespace

void Settings::set(const char* name, const char* value) {
  change(*this, name, name, value);
}

Settings Settings::from_environment() {
  Settings settings;
  for (const std::string_view name : names) {
    std::string variable = "TESSERA_MPI_";
    for (const char letter : name) variable += std::toupper(letter, std::locale::classic());

    const char* value = std::getenv(variable.c_str());
    if (value != nullptr && *value != '\0') change(settings, name, variable.c_str(), value);
  }
  return settings;
}

}  // namespace tessera::mpi
