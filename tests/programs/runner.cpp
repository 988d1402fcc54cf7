#include "programs/runner.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <tuple>

#include "GraphBLAS.h"
#include "programs/c_values.hpp"
#include "programs/iterators.hpp"

namespace programs {
namespace {

using Bytes = std::vector<unsigned char>;

const bool traces = std::getenv("TESSERA_TEST_TRACE") != nullptr;

uint64_t word_of(const void* address) {
  return reinterpret_cast<uintptr_t>(address);
}

std::string describe(const model::Entries& entries, size_t k) {
  if (k == entries.size()) return "missing";
  const auto& [i, j, x] = entries[k];
  return "(" + std::to_string(i) + "," + std::to_string(j) + ") = " + to_string(x);
}

std::string difference(model::Entries actual, const model::Entries& expected) {
  const auto by_row = [](auto& a, auto& b) { return std::tie(a.i, a.j) < std::tie(b.i, b.j); };
  if (!std::is_sorted(actual.begin(), actual.end(), by_row))
    std::sort(actual.begin(), actual.end(), by_row);

  const auto agree = [](const model::Entry& a, const model::Entry& b) {
    return a.i == b.i && a.j == b.j && identical(a.value, b.value);
  };
  const auto [a, e] =
      std::mismatch(actual.begin(), actual.end(), expected.begin(), expected.end(), agree);
  if (a == actual.end() && e == expected.end()) return "";

  const size_t k = a - actual.begin();
  return "entry " + std::to_string(k) + " of " + std::to_string(actual.size()) + " is " +
         describe(actual, k) + "; expected " + describe(expected, k) + " of " +
         std::to_string(expected.size());
}

// One of the functions that Tessera was started with.
template <class Function>
Function* allocator_function(int field) {
  Function* function = nullptr;
  GrB_Global_get_VOID(GrB_GLOBAL, static_cast<void*>(&function), field);
  return function;
}

// The variables of a running program. Each step gives a description of its fault, or "".
class Machine {
 public:
  Machine(const Program& program, Implementation& library)
      : library_(library), variables_(program.variables) {}

  std::string run(const Step& step) {
    if (traces) std::fprintf(stderr, "  %s\n", to_string(step).c_str());

    std::string fault = std::visit([this](const auto& kind) { return perform(kind); }, step);
    for (Bytes& array : arrays_) std::fill(array.begin(), array.end(), 0xa5);
    arrays_.clear();

    for (void* block : handed_over_) {
      if (block != nullptr) allocator_function<void(void*)>(GxB_FREE_FUNCTION)(block);
    }
    handed_over_.clear();
    return fault;
  }

  std::string transcript;

 private:
  std::string perform(const Call& call) {
    Frame frame;
    const Result* result = nullptr;
    const void* place = nullptr;
    for (size_t k = 0; k < call.arguments.size(); ++k) {
      const Argument& argument = call.arguments[k];
      frame.words.at(k) = std::visit([this](const auto& kind) { return pass(kind); }, argument);

      if (const auto* x = std::get_if<Value>(&argument); x != nullptr && is_floating(x->type)) {
        frame.number = *x;
        frame.number_position = k;
      } else if (std::holds_alternative<Result>(argument)) {
        result = &std::get<Result>(argument);
        place = arrays_.back().data();
      }
    }

    const int info = library_.call(call.function, frame);
    transcript += std::to_string(info);
    if (result != nullptr) record(place, size_of(result->before.type));

    const bool finds_nothing = result != nullptr && !result->expected;
    if (info != (finds_nothing ? GrB_NO_VALUE : GrB_SUCCESS)) return failure(info);
    if (result == nullptr || finds_nothing) return "";

    const Value actual = load(place, result->before.type);
    return identical(actual, *result->expected) ? "" : "the result is " + to_string(actual);
  }

  std::string perform(const Check& check) {
    if (check.reading != Reading::tuples) return iterate(check);

    const uint64_t object = pass(check.object);
    Index n = 0;
    int info = library_.call(function_name(check.kind, "nvals"), {{word_of(&n), object}});
    if (info != GrB_SUCCESS) return failure(info);
    if (n > 100'000'000) return "there are " + std::to_string(n) + " entries";

    const size_t size = size_of(check.type);
    std::vector<Index> rows(n + 1);
    std::vector<Index> columns(n + 1);
    Bytes values((n + 1) * size);
    const uint64_t I = word_of(rows.data());
    const uint64_t X = word_of(values.data());
    const Frame frame = check.kind == Kind::vector
                            ? Frame{{I, X, word_of(&n), object}}
                            : Frame{{I, word_of(columns.data()), X, word_of(&n), object}};
    info = library_.call(function_name(check.kind, "extractTuples", check.type), frame);
    if (info != GrB_SUCCESS) return failure(info);

    record(rows.data(), n * sizeof(Index));
    record(columns.data(), n * sizeof(Index));
    record(values.data(), n * size);

    model::Entries actual(n);
    for (size_t k = 0; k < n; ++k)
      actual[k] = {rows[k], columns[k], load(&values[k * size], check.type)};
    return difference(std::move(actual), check.expected);
  }

  std::string iterate(const Check& check) {
    model::Entries actual;
    const int info = read_by_iterator(variables_.at(check.object.number), check, actual);
    return info == GrB_SUCCESS ? difference(std::move(actual), check.expected) : failure(info);
  }

  static std::string failure(int info) { return "the call gave " + std::to_string(info); }

  void record(const void* bytes, size_t size) {
    transcript.append(static_cast<const char*>(bytes), size);
  }

  uint64_t pass(std::nullptr_t) { return 0; }
  uint64_t pass(Index n) { return n; }
  uint64_t pass(const Constant& constant) { return library_.value_of(constant); }
  uint64_t pass(const Symbol& symbol) { return library_.value_of(symbol); }
  uint64_t pass(Variable x) { return word_of(variables_.at(x.number)); }
  uint64_t pass(Address address) { return word_of(&variables_.at(address.of.number)); }
  uint64_t pass(const Callback& callback) { return reinterpret_cast<uintptr_t>(callback.function); }
  uint64_t pass(const Value& x) { return is_user(x.type) ? pass(Array{x.type, {x}}) : x.bits; }
  uint64_t pass(const Result& result) { return pass(Array{result.before.type, {result.before}}); }

  // An array without items still has an address.
  uint64_t pass(const Array& array) {
    const size_t size = size_of(array.type);
    Bytes& bytes = arrays_.emplace_back(std::max<size_t>(array.values.size() * size, 1));
    for (size_t k = 0; k < array.values.size(); ++k) store(&bytes[k * size], array.values[k]);
    return word_of(bytes.data());
  }

  uint64_t pass(const Handles& handles) {
    Array words{Type::uint64, {}};
    for (const Variable x : handles.variables) words.values.push_back({Type::uint64, pass(x), {}});
    return pass(words);
  }

  uint64_t pass(const Handover& given) {
    pass(given.array);
    const Bytes& bytes = arrays_.back();
    const auto allocate = allocator_function<void*(size_t)>(GxB_MALLOC_FUNCTION);

    // A test may have the allocator refuse one request, which is meant for the library.
    void* block = allocate(bytes.size());
    if (block == nullptr) block = allocate(bytes.size());
    if (block != nullptr) std::memcpy(block, bytes.data(), bytes.size());
    return word_of(&handed_over_.emplace_back(block));
  }

  Implementation& library_;
  std::vector<void*> variables_;
  std::vector<Bytes> arrays_;
  std::deque<void*> handed_over_;
};

bool frees(const Step& step) {
  const auto* call = std::get_if<Call>(&step);
  return call != nullptr && call->function.ends_with("_free");
}

}  // namespace

std::string first_fault(const Program& program, Implementation& library) {
  Machine machine(program, library);
  for (size_t k = 0; k < program.steps.size(); ++k) {
    const std::string fault = machine.run(program.steps[k]);
    if (fault.empty()) continue;

    std::string report = "at step " + std::to_string(k) + ", " + fault + "\n";
    for (size_t other = 0; other < program.steps.size(); ++other) {
      const Step& step = program.steps[other];
      if (other <= k) report += "  " + to_string(step) + "\n";
      if (other > k && frees(step)) machine.run(step);
    }
    return report;
  }
  return "";
}

void trace(uint64_t seed, const std::string& circumstances) {
  if (traces) std::fprintf(stderr, "seed %" PRIu64 ", %s\n", seed, circumstances.c_str());
}

std::string transcript(const Program& program, Implementation& library) {
  Machine machine(program, library);
  for (const Step& step : program.steps) machine.run(step);
  return machine.transcript;
}

}  // namespace programs
