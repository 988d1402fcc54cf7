#include "algebra/convert.hpp"
#include "kernels/ewise/map_loop.hpp"
#include "kernels/ewise/parts.hpp"

namespace tessera::TESSERA_ISA {
namespace {

template <class Word>
Word word_at(const void* items, size_t k) {
  Word word;
  __builtin_memcpy(&word, static_cast<const char*>(items) + k * sizeof word, sizeof word);
  return word;
}

template <class Word>
void set_word(void* items, size_t k, Word word) {
  __builtin_memcpy(static_cast<char*>(items) + k * sizeof word, &word, sizeof word);
}

// Loading both sides lets the loop be vectorised.
template <class Word>
void blend_loop(void* __restrict to, const uint8_t* flags, const void* yes, const void* no,
                size_t n) {
  for (size_t k = 0; k < n; ++k) {
    const Word first = word_at<Word>(yes, k);
    const Word second = word_at<Word>(no, k);
    set_word<Word>(to, k, second ^ ((first ^ second) & (Word{0} - flags[k])));
  }
}

template <class Word>
void fill_loop(void* to, const void* item, size_t n) {
  const Word word = word_at<Word>(item, 0);
#pragma GCC unroll 4
  for (size_t k = 0; k < n; ++k) set_word(to, k, word);
}

template <class To, class From>
void cast_loop(void* to, const void* from, size_t n) {
  for (size_t k = 0; k < n; ++k)
    static_cast<To*>(to)[k] = convert<To>(static_cast<const From*>(from)[k]);
}

// Bools are vectorised only as bytes, and integers of one size have the same bits.
template <class To, class From>
constexpr CastLoop widening_loop() {
  if constexpr (std::is_same_v<From, bool>) {
    return widening_loop<To, uint8_t>();
  } else if constexpr (std::is_floating_point_v<To>) {
    return cast_loop<To, From>;
  } else if constexpr (std::is_integral_v<From>) {
    return cast_loop<std::make_unsigned_t<To>, From>;
  } else {
    return nullptr;
  }
}

template <size_t k>
using UsualType = BuiltinType<first_usual_type + k>;

template <size_t... cell, size_t... unary, size_t... cast, size_t... type>
constexpr UsualLoops make_loops(std::index_sequence<cell...> /*cells*/,
                                std::index_sequence<unary...> /*unaries*/,
                                std::index_sequence<cast...> /*casts*/,
                                std::index_sequence<type...> /*types*/) {
  UsualLoops loops{
      .map = {},
      .unary = {},
      .truth = {cast_loop<bool, UsualType<type>>...},
      .widen = {},
      .blend = {blend_loop<uint8_t>, blend_loop<uint16_t>, blend_loop<uint32_t>,
                blend_loop<uint64_t>},
      .fill = {fill_loop<uint8_t>, fill_loop<uint16_t>, fill_loop<uint32_t>, fill_loop<uint64_t>}};

  constexpr size_t types = usual_type_count;
  ((loops.map[cell / types][cell % types] =
        map_loop<usual_opcodes[cell / types], UsualType<cell % types>>),
   ...);
  ((loops.unary[unary / types][unary % types] =
        unary_loop<usual_unary_opcodes[unary / types], UsualType<unary % types>>),
   ...);
  ((loops.widen[cast / types][cast % types] =
        widening_loop<UsualType<cast % types>, BuiltinType<cast / types>>()),
   ...);
  return loops;
}

}  // namespace

constinit const UsualLoops usual_loops =
    make_loops(std::make_index_sequence<usual_opcode_count * usual_type_count>(),
               std::make_index_sequence<usual_unary_count * usual_type_count>(),
               std::make_index_sequence<real_type_count * usual_type_count>(),
               std::make_index_sequence<usual_type_count>());

}  // namespace tessera::TESSERA_ISA
