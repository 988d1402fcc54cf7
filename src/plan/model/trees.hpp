#pragma once

#include <array>
#include <span>

#include "runtime/settings.hpp"

namespace tessera {

// A trained model: for each method of doing some job, the settings that name it, and a decision
// tree that predicts log2 of its time over that of the first method. scripts/train writes them as
// JSON.
//
// It takes no memory from a client's allocator, so it can be kept for good.
class Trees {
 public:
  Trees(const char* json, std::span<const char* const> feature_names);

  size_t methods() const { return method_count_; }

  // The number or the word that a method has for a setting, or `otherwise` if it has none.
  template <class T>
  T setting_of(size_t method, Setting setting, T otherwise = {}) const {
    for (const Knob& knob : methods_[method].knobs) {
      if (knob.value >= 0 && knob.setting == setting) return static_cast<T>(knob.value);
    }
    return otherwise;
  }

  // The features are in the order of their names.
  double predict(size_t method, std::span<const float> features) const;

  struct Node {
    int feature;  // negative in a leaf
    float value;  // the threshold, or the prediction
    size_t above;
  };

 private:
  struct Knob {
    Setting setting{};
    int value = -1;
  };

  struct FormatMethod {
    std::array<Knob, 3> knobs;
    size_t root = 0;
  };

  size_t method_count_ = 0;
  std::array<FormatMethod, 16> methods_;
  std::array<Node, 2048> nodes_{};
};

// In the form that scripts/train reads.
void explain_features(std::span<const char* const> names, std::span<const float> features);

}  // namespace tessera
