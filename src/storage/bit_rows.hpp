#pragma once

// Two derived forms for patterns whose columns come in runs, as those of meshes and web graphs do.
// Both are for a compressed pattern that suits the 32-bit kernels, and keep its lines.

#include "kernels/spgemm/strips.hpp"
#include "storage/pattern.hpp"

namespace tessera {

// Each row as (word, bits) pairs: bit b of word w stands for column 64 w + b.
struct BitRows {
  IndexArray offsets;
  IndexArray words;
  Buffer<uint64_t> bits;

  size_t bytes() const { return offsets.bytes() + words.bytes() + sizeof(uint64_t) * bits.size(); }
};

// Each row as the strips of kernels/spgemm/strips.hpp.
struct Strips {
  IndexArray offsets;
  Buffer<Strip> strips;

  size_t bytes() const { return offsets.bytes() + sizeof(Strip) * strips.size(); }
  StripRows rows() const { return {offsets.as<uint32_t>(), strips.data()}; }
};

std::shared_ptr<const BitRows> bit_rows(const Pattern& pattern);
std::shared_ptr<const Strips> strips_of(const Pattern& pattern);

// The mean number of entries in a word, and in a strip, from a sample.
struct Clustering {
  double per_word = 1;
  double per_strip = 1;
};

Clustering sample_clustering(const Pattern& pattern);

}  // namespace tessera
