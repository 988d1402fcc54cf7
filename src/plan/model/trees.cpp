#include "plan/model/trees.hpp"

#include <cjson/cJSON.h>

#include <algorithm>
#include <cstring>
#include <memory>

#include "runtime/error.hpp"
#include "runtime/explain.hpp"
#include "runtime/os/c_locale.hpp"

namespace tessera {
namespace {

int value_of(Setting setting, const cJSON* item) {
  if (cJSON_IsNumber(item)) return item->valueint;

  const char* word = cJSON_GetStringValue(item);
  for (int ordinal = 0; word != nullptr && setting_word(setting, ordinal) != nullptr; ++ordinal) {
    if (std::strcmp(word, setting_word(setting, ordinal)) == 0) return ordinal;
  }
  fail(GrB_PANIC, "a method of a trained model has an unknown %s", setting_name(setting));
}

// A tree is a list of nodes, with the root first. A leaf is a number, and a branch is
// [feature, threshold, the node for features above it], with the other node next.
Trees::Node parse_node(const cJSON* node, size_t root, std::span<const char* const> names) {
  if (cJSON_IsNumber(node)) return {-1, static_cast<float>(node->valuedouble), 0};

  const char* name = cJSON_GetStringValue(cJSON_GetArrayItem(node, 0));
  const auto feature = std::ranges::find_if(
      names, [&](const char* known) { return name != nullptr && std::strcmp(name, known) == 0; });
  if (feature == names.end()) fail(GrB_PANIC, "a trained model has an unknown feature");

  const auto number = [&](int item) {
    return cJSON_GetNumberValue(cJSON_GetArrayItem(node, item));
  };
  return {static_cast<int>(feature - names.begin()), static_cast<float>(number(1)),
          root + static_cast<size_t>(number(2))};
}

}  // namespace

Trees::Trees(const char* json, std::span<const char* const> feature_names) {
  const ScopedCLocale locale;
  const std::unique_ptr<cJSON, void (*)(cJSON*)> root(cJSON_Parse(json), cJSON_Delete);
  if (!root) fail(GrB_OUT_OF_MEMORY, "out of memory while reading a trained model");

  size_t node_count = 0;
  const cJSON* entry = nullptr;
  cJSON_ArrayForEach(entry, cJSON_GetObjectItem(root.get(), "methods")) {
    FormatMethod& method = methods_.at(method_count_++);
    method.root = node_count;

    size_t knobs = 0;
    const cJSON* item = nullptr;
    cJSON_ArrayForEach(item, entry) {
      if (std::strcmp(item->string, "tree") == 0) continue;
      const Setting setting = setting_named(item->string);
      method.knobs.at(knobs++) = {setting, value_of(setting, item)};
    }

    cJSON_ArrayForEach(item, cJSON_GetObjectItem(entry, "tree")) {
      nodes_.at(node_count++) = parse_node(item, method.root, feature_names);
    }
  }
}

double Trees::predict(size_t method, std::span<const float> features) const {
  size_t at = methods_[method].root;
  while (nodes_[at].feature >= 0) {
    at = features[nodes_[at].feature] <= nodes_[at].value ? at + 1 : nodes_[at].above;
  }
  return nodes_[at].value;
}

void explain_features(std::span<const char* const> names, std::span<const float> features) {
  for (size_t k = 0; k < features.size(); ++k) explain("  feature %s = %g", names[k], features[k]);
}

}  // namespace tessera
