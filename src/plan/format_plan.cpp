#include "plan/format_plan.hpp"

#include <cjson/cJSON.h>

#include <cmath>
#include <memory>

#include "runtime/error.hpp"

namespace tessera {
namespace {

// scripts/train writes it. A tree is a list of nodes, with the root first: a leaf is a number, and
// a branch is [feature, threshold, the node for features above it], with the other node next.
constexpr const char* default_model =
#include "format_model.inc"
    ;

constexpr size_t most_methods = 16;
constexpr size_t most_nodes = 4096;

struct TreeNode {
  int feature;  // negative in a leaf
  float value;  // the threshold, or log2 of the method's time over that of CSR
  size_t above;
};

// It is kept for good, so it takes no memory from a client's allocator.
struct Model {
  size_t method_count = 0;
  std::array<Method, most_methods> methods;
  std::array<size_t, most_methods> roots{};
  size_t node_count = 0;
  std::array<TreeNode, most_nodes> nodes{};

  double predict(size_t method, const FormatFeatures& features) const {
    size_t at = roots[method];
    while (nodes[at].feature >= 0) {
      at = features[nodes[at].feature] <= nodes[at].value ? at + 1 : nodes[at].above;
    }
    return nodes[at].value;
  }
};

int ordinal_in(const cJSON* object, Setting setting) {
  const char* word = cJSON_GetStringValue(cJSON_GetObjectItem(object, setting_name(setting)));
  for (int ordinal = 0; word != nullptr && setting_word(setting, ordinal) != nullptr; ++ordinal) {
    if (std::strcmp(word, setting_word(setting, ordinal)) == 0) return ordinal;
  }
  fail(GrB_PANIC, "a method of the format model has no known %s", setting_name(setting));
}

TreeNode parse_node(const cJSON* node, size_t root) {
  if (cJSON_IsNumber(node)) return {-1, static_cast<float>(node->valuedouble), 0};

  const char* name = cJSON_GetStringValue(cJSON_GetArrayItem(node, 0));
  const auto* feature = std::ranges::find_if(format_feature_names, [&](const char* known) {
    return name != nullptr && std::strcmp(name, known) == 0;
  });
  if (feature == format_feature_names.end())
    fail(GrB_PANIC, "the format model has an unknown feature");

  const auto number = [&](int item) {
    return cJSON_GetNumberValue(cJSON_GetArrayItem(node, item));
  };
  return {static_cast<int>(feature - format_feature_names.begin()), static_cast<float>(number(1)),
          root + static_cast<size_t>(number(2))};
}

Model parse(const char* text) {
  const std::unique_ptr<cJSON, void (*)(cJSON*)> root(cJSON_Parse(text), cJSON_Delete);
  if (!root) fail(GrB_OUT_OF_MEMORY, "out of memory while reading the format model");

  Model model;
  const cJSON* entry = nullptr;
  cJSON_ArrayForEach(entry, cJSON_GetObjectItem(root.get(), "methods")) {
    Method& method = model.methods.at(model.method_count);
    method.format = static_cast<Format>(ordinal_in(entry, Setting::format));
    method.schedule = static_cast<Schedule>(ordinal_in(entry, Setting::schedule));
    if (const cJSON* sigma = cJSON_GetObjectItem(entry, "sigma")) method.sigma = sigma->valueint;

    const size_t first = model.roots[model.method_count++] = model.node_count;
    const cJSON* node = nullptr;
    cJSON_ArrayForEach(node, cJSON_GetObjectItem(entry, "tree")) {
      model.nodes.at(model.node_count++) = parse_node(node, first);
    }
  }
  return model;
}

}  // namespace

Range column_window(Shape shape, Index block, Index width) {
  if (shape.ncols <= width) return {0, width};

  const Index middle = std::min(block * rows_per_block + rows_per_block / 2, shape.nrows) *
                       shape.ncols / shape.nrows;
  const Index first = std::min(middle - std::min(middle, width / 2), shape.ncols - width);
  return {first, first + width};
}

// The methods are listed from the cheapest to build, which wins a tie.
Verdict choose_method(const FormatFeatures& features, const Type* type, bool transposed) {
  static const Model model = parse(default_model);
  const bool is_wide = features[static_cast<size_t>(FormatFeature::value_bytes)] == type->size;

  Verdict verdict;
  double stored_time = HUGE_VAL;
  double packed_time = HUGE_VAL;
  for (size_t k = 0; k < model.method_count; ++k) {
    const bool is_packed = model.methods[k].format != Format::csr;
    double& best = is_packed ? packed_time : stored_time;

    const double time = model.predict(k, features);
    if (time >= best || (is_wide && model.methods[k].format == Format::lav)) continue;
    best = time;
    (is_packed ? verdict.packed : verdict.as_stored) = model.methods[k];
  }

  verdict.gain = is_wide && transposed ? -HUGE_VAL : 1 - std::exp2(packed_time - stored_time);
  return verdict;
}

}  // namespace tessera
