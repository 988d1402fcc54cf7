#include "plan/model/profile.hpp"

#include <cjson/cJSON.h>

#include <array>
#include <cmath>
#include <cstring>
#include <memory>

#include "runtime/error.hpp"
#include "runtime/os/c_locale.hpp"
#include "runtime/threads.hpp"
#include "runtime/topology.hpp"

namespace tessera {
namespace {

// The "all" object has every constant, and the object of each instruction set overrides some.
constexpr const char* default_text =
#include "default_profile.inc"
    ;

constexpr Constant constants[] = {
    {"private_cache_bytes", &Profile::private_cache_bytes, 1 << 14, 1 << 30},
    {"shared_cache_bytes", &Profile::shared_cache_bytes, 1 << 14, 1 << 30},
    {"bandwidth", &Profile::bandwidth},
    {"thread_start", &Profile::thread_start, 1e2, 1e8},
    {"tiles_per_thread", &Profile::tiles_per_thread, 1},
    {"kappa", &Profile::kappa},
    {"merge_limit", &Profile::merge_limit},
    {"swap_floor", &Profile::swap_floor},
    {"pair", &Profile::pair},
    {"block", &Profile::block},
    {"merge_step", &Profile::merge_step},
    {"scan_pair", &Profile::scan_pair},
    {"count_index", &Profile::count_index},
    {"list_index", &Profile::list_index},
    {"saxpy_count", &Profile::saxpy_count},
    {"hashed_index", &Profile::hashed_index},
    {"mark_row", &Profile::mark_row},
    {"mark_index", &Profile::mark_index},
    {"clear_byte", &Profile::clear_byte},
    {"search_step", &Profile::search_step},
    {"swap_pair", &Profile::swap_pair},
    {"dot_term", &Profile::dot_term},
    {"saxpy_term", &Profile::saxpy_term},
    {"saxpy_slot", &Profile::saxpy_slot},
    {"strip", &Profile::strip},
    {"cluster_entry", &Profile::cluster_entry},
    {"intersect_step", &Profile::intersect_step},
    {"mirror", &Profile::mirror},
    {"transpose_entry", &Profile::transpose_entry},
    {"symmetry_entry", &Profile::symmetry_entry},
    {"vector_row", &Profile::vector_row},
    {"vector_place", &Profile::vector_place},
    {"kernel_term", &Profile::kernel_term},
    {"general_term", &Profile::general_term},
    {"cache_miss", &Profile::cache_miss},
    {"sorted_term", &Profile::sorted_term},
    {"pack_entry", &Profile::pack_entry},
    {"dense_line", &Profile::dense_line},
    {"block_entry", &Profile::block_entry},
    {"vector_setup", &Profile::vector_setup, 1, 1e6},
    {"spgemm_setup", &Profile::spgemm_setup, 1, 1e6},
    {"pass_place", &Profile::pass_place},
    {"look_up", &Profile::look_up},
    {"turn_place", &Profile::turn_place},
    {"compress_entry", &Profile::compress_entry},
    {"gather_term", &Profile::gather_term},
    {"symbolic_term", &Profile::symbolic_term},
    {"result_entry", &Profile::result_entry},
    {"sellpack", &Profile::sellpack},
    {"sell_sigma", &Profile::sell_sigma},
    {"sell_r", &Profile::sell_r},
    {"lav_1seg", &Profile::lav_1seg},
    {"lav", &Profile::lav},
    {"ddb_mm", &Profile::ddb_mm},
    {"ddb_hyb", &Profile::ddb_hyb},
};

using Profiles = std::array<Profile, isa_count>;

Profiles parse_defaults() {
  const ScopedCLocale locale;
  const std::unique_ptr<cJSON, void (*)(cJSON*)> root(cJSON_Parse(default_text), cJSON_Delete);
  if (!root) fail(GrB_OUT_OF_MEMORY, "out of memory while reading the machine profile");

  Profiles profiles{};
  for (int isa = 0; isa < isa_count; ++isa) {
    Profile& own = profiles[isa];
    own.private_cache_bytes = static_cast<double>(topology().private_cache_bytes);
    own.shared_cache_bytes = static_cast<double>(topology().shared_cache_bytes);

    for (const char* section : {"all", isa_name(static_cast<Isa>(isa))}) {
      const cJSON* item = nullptr;
      cJSON_ArrayForEach(item, cJSON_GetObjectItem(root.get(), section)) {
        own.*find_constant(item->string)->member = item->valuedouble;
      }
    }
  }
  return profiles;
}

Profiles in_use;

double correction(const char* variant) {
  const Constant* time = find_constant(variant);
  if (time == nullptr) return 0;
  return std::log2(profile().*time->member / default_profile(active_isa()).*time->member);
}

}  // namespace

const Constant* find_constant(const char* name) {
  for (const Constant& constant : constants) {
    if (std::strcmp(constant.name, name) == 0) return &constant;
  }
  return nullptr;
}

const Profile& default_profile(Isa isa) {
  static const Profiles defaults = parse_defaults();
  return defaults[static_cast<size_t>(isa)];
}

const Profile& profile(Isa isa) {
  return in_use[static_cast<size_t>(isa)];
}

void use_default_profiles() {
  for (int isa = 0; isa < isa_count; ++isa) in_use[isa] = default_profile(static_cast<Isa>(isa));
  set_thread_start(profile().thread_start);
}

void use_profile(Isa isa, const Profile& tuned) {
  in_use[static_cast<size_t>(isa)] = tuned;
  set_thread_start(profile().thread_start);
}

double correction(Format format) {
  return correction(setting_word(Setting::format, static_cast<int>(format)));
}

double correction(BlockMode mode) {
  return correction(setting_word(Setting::blocks, static_cast<int>(mode)));
}

}  // namespace tessera
