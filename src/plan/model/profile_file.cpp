#include "plan/model/profile_file.hpp"

#include <cjson/cJSON.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <memory>

#include "plan/model/profile.hpp"
#include "runtime/error.hpp"
#include "runtime/explain.hpp"
#include "runtime/os/c_locale.hpp"
#include "runtime/topology.hpp"

namespace tessera {
namespace {

namespace fs = std::filesystem;

constexpr int newest_format = 1;
constexpr size_t largest_file = size_t{1} << 16;

using Json = std::unique_ptr<cJSON, void (*)(cJSON*)>;

std::string variable(const char* name) {
  const char* value = secure_getenv(name);
  return value != nullptr ? value : "";
}

Json read_json(const std::string& path) {
  // A pipe would make every program wait in GrB_init.
  std::error_code error;
  if (!fs::is_regular_file(path, error))
    fail(GrB_INVALID_VALUE, "%s", error ? error.message().c_str() : "it is not a file");

  std::ifstream file(path, std::ios::binary);
  if (!file) fail(GrB_INVALID_VALUE, "%s", std::strerror(errno));

  std::string text(largest_file + 1, '\0');
  text.resize(file.read(text.data(), static_cast<std::streamsize>(text.size())).gcount());
  if (text.size() > largest_file) fail(GrB_INVALID_VALUE, "it is too large to be a profile");

  const ScopedCLocale locale;
  Json root(cJSON_ParseWithOpts(text.c_str(), nullptr, 1), cJSON_Delete);
  if (cJSON_IsObject(root.get()) == 0 || text.find('\0') != std::string::npos)
    fail(GrB_INVALID_VALUE, "it is not a JSON object in UTF-8");
  return root;
}

const char* text_of(const cJSON* root, const char* name) {
  const char* text = cJSON_GetStringValue(cJSON_GetObjectItem(root, name));
  if (text == nullptr) fail(GrB_INVALID_VALUE, "it has no \"%s\"", name);
  return text;
}

void check_origin(const cJSON* root) {
  const double format = cJSON_GetNumberValue(cJSON_GetObjectItem(root, "format"));
  if (format > newest_format) fail(GrB_INVALID_VALUE, "it is from a later version of Tessera");
  if (format != newest_format) fail(GrB_INVALID_VALUE, "it has no known \"format\"");

  const char* cpu = text_of(root, "cpu");
  if (std::strcmp(cpu, topology().cpu) != 0)
    fail(GrB_INVALID_VALUE, "it is from another CPU (%.160s)", cpu);
}

Isa isa_of(const cJSON* root) {
  const char* name = text_of(root, "isa");
  for (int isa = 0; isa < isa_count; ++isa) {
    if (std::strcmp(name, isa_name(static_cast<Isa>(isa))) == 0) return static_cast<Isa>(isa);
  }
  fail(GrB_INVALID_VALUE, "it has no known \"isa\"");
}

void check_value(const Constant& constant, double value) {
  if (constant.allows(value)) return;
  fail(GrB_INVALID_VALUE, "\"%s\" must be a number from %g to %g", constant.name, constant.least,
       constant.most);
}

void use_json(const cJSON* root) {
  const ScopedCLocale locale;  // cJSON looks for names in either case
  check_origin(root);
  const Isa isa = isa_of(root);
  const cJSON* constants = cJSON_GetObjectItem(root, "constants");
  if (cJSON_IsObject(constants) == 0) fail(GrB_INVALID_VALUE, "it has no \"constants\"");

  Profile tuned = default_profile(isa);
  const cJSON* item = nullptr;
  cJSON_ArrayForEach(item, constants) {
    // Later versions may add others without changing the format.
    if (const Constant* constant = find_constant(item->string)) {
      tuned.*constant->member = cJSON_GetNumberValue(item);
      check_value(*constant, tuned.*constant->member);
    }
  }
  use_profile(isa, tuned);
}

std::string json_text(std::span<const char* const> names, const double* values) {
  const ScopedCLocale locale;
  const Json root(cJSON_CreateObject(), cJSON_Delete);
  bool is_whole = cJSON_AddNumberToObject(root.get(), "format", newest_format) != nullptr &&
                  cJSON_AddStringToObject(root.get(), "cpu", topology().cpu) != nullptr &&
                  cJSON_AddStringToObject(root.get(), "isa", isa_name(active_isa())) != nullptr;
  cJSON* constants = cJSON_AddObjectToObject(root.get(), "constants");

  for (size_t k = 0; k < names.size(); ++k) {
    const Constant* constant = find_constant(names[k]);
    if (constant == nullptr) fail(GrB_INVALID_VALUE, "there is no constant named \"%s\"", names[k]);
    check_value(*constant, values[k]);
    is_whole &= cJSON_AddNumberToObject(constants, names[k], values[k]) != nullptr;
  }

  const std::unique_ptr<char, void (*)(void*)> text(cJSON_Print(root.get()), cJSON_free);
  if (!is_whole || constants == nullptr || !text)
    fail(GrB_OUT_OF_MEMORY, "out of memory while writing the profile");
  return std::string(text.get()) + '\n';
}

}  // namespace

std::string profile_path() {
  const std::string given = variable("TESSERA_PROFILE");
  if (!given.empty()) return given == "none" ? "" : given;

  std::string folder = variable("XDG_CONFIG_HOME");
  if (!folder.starts_with('/')) {
    if (variable("HOME").empty()) return "";
    folder = variable("HOME") + "/.config";
  }
  return folder + "/tessera/profile.json";
}

void load_profile() {
  use_default_profiles();

  const std::string path = profile_path();
  if (path.empty() || (variable("TESSERA_PROFILE").empty() && access(path.c_str(), F_OK) != 0))
    return;

  try {
    use_json(read_json(path).get());
    explain("profile: %s", path.c_str());
  } catch (const Error& error) {
    std::fprintf(stderr,
                 "tessera: using the defaults in place of the profile %s: %s. "
                 "`tessera tune` writes a new one.\n",
                 path.c_str(), error.text);
  }
}

void save_profile(const char* path, std::span<const char* const> names, const double* values) {
  const std::string text = json_text(names, values);

  // Through a link, it is the target that is replaced.
  std::error_code error;
  const fs::path target = fs::weakly_canonical(fs::absolute(path, error), error);
  if (!error) fs::create_directories(target.parent_path(), error);
  if (error) fail(GrB_INVALID_VALUE, "cannot write %s: %s", path, error.message().c_str());
  if (fs::exists(target, error) && !fs::is_regular_file(target, error))
    fail(GrB_INVALID_VALUE, "cannot write %s: it is not a file", path);

  const std::string draft = target.string() + "." + std::to_string(getpid());
  std::ofstream file(draft);
  file << text;
  file.close();
  if (file && std::rename(draft.c_str(), target.c_str()) == 0) return;

  const int cause = errno;
  std::remove(draft.c_str());
  fail(GrB_INVALID_VALUE, "cannot write %s: %s", path, std::strerror(cause));
}

}  // namespace tessera
