#include "runtime/settings.hpp"

#include <fast_float/fast_float.h>

#include <array>
#include <atomic>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "runtime/error.hpp"
#include "runtime/isa.hpp"
#include "runtime/os/c_locale.hpp"

namespace tessera {
namespace {

struct Rule {
  const char* name;
  std::array<const char*, 14> words = {};  // none if the value is a number
  int least = 0;
  bool whole = true;
};

// In the order of Setting.
constexpr std::array rules = {
    Rule{"isa", {"generic", "avx2", "avx512", "power10", "neon"}},
    Rule{"explain", {"0", "1"}},
    Rule{"compatibility", {"suitesparse"}},
    Rule{"defer", {"never", "always"}},
    Rule{"fuse", {"never", "always"}},
    Rule{"patch", {"never", "always"}},
    Rule{"keep", {"never", "always"}},
    Rule{"keep_bytes"},
    Rule{"parallel", {"never", "always"}},
    Rule{"interleave", {"never", "always"}},
    Rule{"pin", {"never", "always"}},
    Rule{"index_bits", {"64"}},
    Rule{"offset_bits", {"64"}},
    Rule{"renumber", {"never", "always"}},
    Rule{.name = "slab_entries", .least = 1},
    Rule{"method",
         {"empty", "hop", "filled", "diagonal", "outer", "gather", "spmv", "gemv", "batch", "spmm",
          "sddmm", "masked", "gustavson"}},
    Rule{"form", {"saxpy", "dot"}},
    Rule{"iteration", {"scan", "coiterate", "hybrid", "merge", "longer"}},
    Rule{.name = "kappa", .whole = false},
    Rule{"merge_limit"},
    Rule{"intersect", {"never", "always"}},
    Rule{"bit_rows", {"never", "always"}},
    Rule{"strips", {"never", "always"}},
    Rule{"symmetry", {"never", "always"}},
    Rule{"accumulator", {"dense", "hash"}},
    Rule{"marker_bits", {"1", "8", "16", "32", "64"}},
    Rule{"tiling", {"uniform", "balanced"}},
    Rule{.name = "tiles", .least = 1},
    Rule{"schedule", {"static", "dynamic", "cyclic"}},
    Rule{"arithmetic", {"general"}},
    Rule{"compile", {"never", "always"}},
    Rule{"output", {"aligned", "listed"}},
    Rule{"narrow", {"never", "always"}},
    Rule{"row_accumulator", {"dense", "hash", "probe", "merge"}},
    Rule{"direction", {"push", "pull"}},
    Rule{"push", {"dense", "hash", "sort"}},
    Rule{"pack", {"never", "always"}},
    Rule{"format", {"csr", "sellpack", "sell_sigma", "sell_r", "lav_1seg", "lav"}},
    Rule{.name = "sigma", .least = 1},
    Rule{.name = "segment", .least = 1},
    Rule{"blocks", {"csr", "ddb_mm", "ddb_hyb"}},
    Rule{"order", {"a", "c"}},
    Rule{"slice"},
    Rule{.name = "merge_factor", .least = 1},
    Rule{"device", {"cpu", "opencl"}},
    Rule{"device_number"},
    Rule{"device_style", {"cpu", "gpu"}},
    Rule{"device_bytes"},
    Rule{"device_fp64", {"never"}},
    Rule{"offload", {"never", "always"}},
    Rule{"split", {"never", "always"}},
};

static_assert(rules.size() == setting_count);

constexpr double largest_number = 1e15;

double parse_number(const Rule& rule, const char* label, const char* text) {
  double number = 0;
  const char* end = text + std::strlen(text);
  const auto parsed = fast_float::from_chars(text, end, number);

  const bool is_number = parsed.ec == std::errc() && parsed.ptr == end;
  if (!is_number || !(number >= rule.least) || (rule.whole && number != std::floor(number))) {
    fail(GrB_INVALID_VALUE, "%s is \"%s\", but must be auto or a %s from %d up", label, text,
         rule.whole ? "whole number" : "number", rule.least);
  }
  return std::fmin(number, largest_number);
}

int parse_word(const Rule& rule, const char* label, const char* text) {
  char listed[160] = "auto";
  for (int ordinal = 0; rule.words[ordinal] != nullptr; ++ordinal) {
    if (is_same_word(text, rule.words[ordinal])) return ordinal;

    const size_t used = std::strlen(listed);
    std::snprintf(listed + used, sizeof listed - used, ", %s", rule.words[ordinal]);
  }
  fail(GrB_INVALID_VALUE, "%s is \"%s\", but must be one of %s", label, text, listed);
}

// `label` is the setting's name as the user wrote it.
void assign(size_t setting, const char* label, const char* text) {
  const Rule& rule = rules[setting];

  double value = SettingSlot::automatic;
  if (*text != '\0' && !is_same_word(text, "auto")) {
    value = rule.words[0] ? parse_word(rule, label, text) : parse_number(rule, label, text);
  }

  if (static_cast<Setting>(setting) == Setting::isa && value != SettingSlot::automatic) {
    if (!cpu_supports(static_cast<Isa>(static_cast<int>(value)))) {
      fail(GrB_INVALID_VALUE, "%s is \"%s\", but this CPU lacks %s; the best it has is %s", label,
           text, text, isa_name(best_isa()));
    }
  }
  setting_slots[setting].value = value;
  if (value == SettingSlot::automatic || static_cast<Setting>(setting) == Setting::compatibility) {
    forced_settings &= ~(uint64_t{1} << setting);
  } else {
    forced_settings |= uint64_t{1} << setting;
  }
}

}  // namespace

Setting setting_named(const char* name) {
  for (size_t setting = 0; setting < rules.size(); ++setting) {
    if (is_same_word(name, rules[setting].name)) return static_cast<Setting>(setting);
  }
  fail(GrB_INVALID_VALUE, "there is no setting named \"%s\"", name);
}

void change_setting(const char* name, const char* value) {
  assign(static_cast<size_t>(setting_named(name)), name, value);
}

void read_settings_from_environment() {
  for (size_t setting = 0; setting < rules.size(); ++setting) {
    char variable[32] = {};
    std::snprintf(variable, sizeof variable, "TESSERA_%s", rules[setting].name);
    for (char& letter : variable) {
      if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
    }

    const char* text = std::getenv(variable);
    assign(setting, variable, text != nullptr ? text : "");
  }
}

size_t write_setting(Setting setting, char* text, size_t size) {
  const std::optional<double> value = forced_number(setting);
  if (!value) return std::snprintf(text, size, "auto");
  if (setting_word(setting, 0) != nullptr)
    return std::snprintf(text, size, "%s", setting_word(setting, static_cast<int>(*value)));

  const bool is_whole = *value == std::floor(*value);
  char number[32] = {};
  std::to_chars(number, number + sizeof number - 1, *value,
                is_whole ? std::chars_format::fixed : std::chars_format::general);
  return std::snprintf(text, size, "%s", number);
}

const char* setting_name(Setting setting) {
  return rules[static_cast<size_t>(setting)].name;
}

const char* setting_word(Setting setting, int ordinal) {
  return rules[static_cast<size_t>(setting)].words[ordinal];
}

}  // namespace tessera
