#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace tessera {

// The choices that a user can take away from the library; tessera.h describes them.
enum class Setting {
  isa,
  explain,
  compatibility,
  defer,
  fuse,
  patch,
  keep,
  keep_bytes,
  parallel,
  interleave,
  pin,
  index_bits,
  offset_bits,
  renumber,
  slab_entries,
  method,
  form,
  iteration,
  kappa,
  merge_limit,
  intersect,
  bit_rows,
  strips,
  symmetry,
  accumulator,
  marker_bits,
  tiling,
  tiles,
  schedule,
  arithmetic,
  compile,
  output,
  narrow,
  row_accumulator,
  direction,
  push,
  pack,
  format,
  sigma,
  segment,
  blocks,
  order,
  slice,
  merge_factor,
  device,
  device_number,
  device_style,
  device_bytes,
  device_fp64,
  offload,
  split,
};

// The values of the settings that are words, in the order in which the words are listed.
enum class When { never, always };
enum class Method {
  empty,
  hop,
  filled,
  diagonal,
  outer,
  gather,
  spmv,
  gemv,
  batch,
  spmm,
  sddmm,
  masked,
  gustavson
};
enum class Form { saxpy, dot };
enum class Iteration { scan, coiterate, hybrid, merge, longer };
enum class AccumulatorKind { dense, hash };
enum class MarkerWidth { bits1, bits8, bits16, bits32, bits64 };
enum class Tiling { uniform, balanced };
enum class Schedule { fixed, dynamic, cyclic };
enum class Output { aligned, listed };
enum class RowAccumulator { dense, hash, probe, merge };
enum class Direction { push, pull };
enum class PushKind { dense, hash, sort };
enum class Format { csr, sellpack, sell_sigma, sell_r, lav_1seg, lav };
enum class BlockMode { csr, ddb_mm, ddb_hyb };
enum class Order { a, c };
enum class DeviceKind { cpu, opencl };
enum class DeviceStyle { cpu, gpu };

// Fails with GrB_INVALID_VALUE and the values that would do.
void change_setting(const char* name, const char* value);

// Hands every choice back to the library, then applies the TESSERA_ variables.
void read_settings_from_environment();

// A small operation reads dozens of settings, so that is done inline.
struct SettingSlot {
  static constexpr double automatic = -1;
  std::atomic<double> value = automatic;
};

inline constexpr size_t setting_count = static_cast<size_t>(Setting::split) + 1;
inline std::array<SettingSlot, setting_count> setting_slots;

// A bit for each choice of the planner that is forced.
static_assert(setting_count <= 64);
inline std::atomic<uint64_t> forced_settings = 0;

// The number that a setting is forced to, or the ordinal of its word.
inline std::optional<double> forced_number(Setting setting) {
  const double value =
      setting_slots[static_cast<size_t>(setting)].value.load(std::memory_order_relaxed);
  return value == SettingSlot::automatic ? std::nullopt : std::optional(value);
}

template <class Word>
std::optional<Word> forced(Setting setting) {
  const auto ordinal = forced_number(setting);
  if (!ordinal) return std::nullopt;
  return static_cast<Word>(static_cast<int>(*ordinal));
}

inline bool is_forced(Setting setting, When when) {
  return forced<When>(setting) == when;
}

// Whether to follow SuiteSparse:GraphBLAS where that is not the specification, or not the truth.
inline bool imitates_suitesparse() {
  return forced_number(Setting::compatibility).has_value();
}

// Writes its value as change_setting() takes it, and returns what snprintf would.
size_t write_setting(Setting setting, char* text, size_t size);

Setting setting_named(const char* name);
const char* setting_name(Setting setting);
const char* setting_word(Setting setting, int ordinal);

}  // namespace tessera
