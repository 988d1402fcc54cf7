#include "programs/implementation.hpp"

#include <dlfcn.h>

#include <stdexcept>
#include <utility>

namespace programs {
namespace {

constexpr size_t frame_size = std::tuple_size_v<decltype(Frame::words)>;

// On the 64-bit ABIs that the library supports, every integer and pointer is passed as a word, and
// arguments beyond a function's own are ignored. So a few signatures stand for all of them.
template <class... Parameters>
#ifdef __clang__
__attribute__((no_sanitize("function")))
#endif
int call_with(void* function, Parameters... arguments) {
  return reinterpret_cast<int (*)(Parameters...)>(function)(arguments...);
}

template <bool is_number, class Number>
auto either(Number number, uint64_t word) {
  if constexpr (is_number) {
    return number;
  } else {
    return word;
  }
}

// Tries each position in turn, and passes only words if it is none of them.
template <size_t position, class Number, size_t... k>
int call_at(void* function, const Frame& frame, Number number, std::index_sequence<k...> all) {
  if constexpr (position == frame_size) {
    return call_with(function, frame.words[k]...);
  } else if (frame.number && frame.number_position == position) {
    return call_with(function, either<k == position>(number, frame.words[k])...);
  } else {
    return call_at<position + 1>(function, frame, number, all);
  }
}

}  // namespace

Implementation::Implementation(void* library, std::map<std::string, Index> constants)
    : library_(library), constants_(std::move(constants)) {}

int Implementation::call(const std::string& function, const Frame& frame) {
  const auto with = [&](auto number) {
    return call_at<0>(address_of(function), frame, number, std::make_index_sequence<frame_size>());
  };

  const Value x = frame.number.value_or(Value());
  switch (x.type) {
    case Type::fp32: return with(static_cast<float>(x.number.real()));
    case Type::fc32: return with(std::complex<float>(x.number));
    case Type::fc64: return with(x.number);
    default: return with(x.number.real());
  }
}

uint64_t Implementation::value_of(const Symbol& symbol) {
  return reinterpret_cast<uintptr_t>(*static_cast<void**>(address_of(symbol.name)));
}

uint64_t Implementation::value_of(const Constant& constant) const {
  const auto own = constants_.find(constant.name);
  return own != constants_.end() ? own->second : constant.value;
}

void* Implementation::address_of(const std::string& name) {
  void*& address = addresses_[name];
  if (address == nullptr) address = dlsym(library_, name.c_str());
  if (address == nullptr) throw std::runtime_error("the library has no " + name);
  return address;
}

Implementation& tessera() {
  static Implementation linked(RTLD_DEFAULT);
  return linked;
}

}  // namespace programs
