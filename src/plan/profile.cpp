#include "plan/profile.hpp"

#include <cjson/cJSON.h>

#include <array>
#include <memory>

#include "runtime/error.hpp"

namespace tessera {
namespace {

// The "all" object has every constant, and the object of each instruction set overrides some.
constexpr const char* default_profile =
#include "default_profile.inc"
    ;

struct Field {
  const char* name;
  double Profile::*member;
};

constexpr Field fields[] = {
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
};

double constant(const cJSON* root, Isa isa, const char* name) {
  for (const char* section : {isa_name(isa), "all"}) {
    const cJSON* item = cJSON_GetObjectItem(cJSON_GetObjectItem(root, section), name);
    if (cJSON_IsNumber(item)) return item->valuedouble;
  }
  fail(GrB_PANIC, "the machine profile has no number named \"%s\"", name);
}

std::array<Profile, isa_count> parse(const char* text) {
  const std::unique_ptr<cJSON, void (*)(cJSON*)> root(cJSON_Parse(text), cJSON_Delete);
  if (!root) fail(GrB_OUT_OF_MEMORY, "out of memory while reading the machine profile");

  std::array<Profile, isa_count> profiles{};
  for (int isa = 0; isa < isa_count; ++isa) {
    profiles[isa].shared_cache_bytes = 4 << 20;
    for (const Field& field : fields) {
      profiles[isa].*field.member = constant(root.get(), static_cast<Isa>(isa), field.name);
    }
  }
  return profiles;
}

}  // namespace

const Profile& profile(Isa isa) {
  static const auto profiles = parse(default_profile);
  return profiles[static_cast<size_t>(isa)];
}

}  // namespace tessera
