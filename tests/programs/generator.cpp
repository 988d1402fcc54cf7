#include "programs/generator.hpp"

#include <cstdlib>
#include <numeric>

#include "programs/steps.hpp"

namespace programs {
namespace {

using Make = void (*)(Writer&);

struct Weighted {
  Make step;
  int weight;
};

// clang-format off
const std::vector<Weighted> products = {{steps::mxm, 8}, {steps::mxv, 3}, {steps::vxm, 3}};

const std::vector<Weighted> elementwise = {
    {steps::ewise, 12}, {steps::apply_unary, 4}, {steps::apply_binary, 5},
    {steps::apply_indexed, 3}, {steps::select, 5}, {steps::assign, 5}, {steps::assign_scalar, 5},
    {steps::transpose, 2}};

const std::vector<Weighted> consumers = {
    {steps::select, 5}, {steps::reduce_to_vector, 4}, {steps::reduce_to_scalar, 2},
    {steps::reduce_to_value, 3}};

const std::vector<Weighted> rearrangements = {
    {steps::extract, 6}, {steps::extract_column, 3}, {steps::assign, 5}, {steps::assign_line, 5},
    {steps::assign_scalar, 3}, {steps::kronecker, 2}, {steps::transpose, 2}, {steps::diag, 1},
    {steps::use_full_input, 4}};

const std::vector<Weighted> disturbances = {
    {steps::free, 8}, {steps::set_elements, 6}, {steps::remove_element, 3}, {steps::dup, 3},
    {steps::resize, 2}, {steps::clear, 1}, {steps::build, 2}, {steps::change_layout, 2},
    {steps::change_many_elements, 1}};

const std::vector<Weighted> reads = {{steps::read, 3}, {steps::extract_element, 2}};
// clang-format on

Make pick(Writer& writer, const std::vector<Weighted>& choices) {
  std::vector<Make> tickets;
  for (const auto& [step, weight] : choices) tickets.insert(tickets.end(), weight, step);
  return writer.one_of(tickets);
}

void add_step(Writer& writer, const std::vector<Weighted>& choices) {
  const Make step = pick(writer, choices);
  for (int tries = 0; tries < 4; ++tries) {
    if (writer.attempt(step)) return;
  }
}

// Most runs of operations are ones that can fuse.
void add_run(Writer& writer, double disturbing) {
  const auto add = [&](const std::vector<Weighted>& choices) {
    add_step(writer, choices);
    while (writer.chance(disturbing)) add_step(writer, disturbances);
  };

  if (writer.chance(0.15)) {
    add_step(writer, {{steps::change_and_add_probe, 1}});
    add(writer.chance(0.5) ? products : elementwise);
  } else if (writer.chance(0.3)) {
    add(rearrangements);
  } else if (writer.chance(0.4)) {
    add(products);
    if (writer.chance(0.7)) add(consumers);
  } else {
    const bool is_long = writer.options.scale < Scale::medium && writer.chance(0.03);
    for (Index k = is_long ? 24 : 1 + writer.random.below(4); k > 0; --k) add(elementwise);
    if (writer.chance(0.4)) add(consumers);
  }
}

}  // namespace

Program generate(uint64_t seed, const Options& options) {
  Writer writer(seed, options);
  const double disturbing = writer.random.one_of({0.0, 0.3, 0.3, 0.6});
  const double reading = writer.random.one_of({0.0, 0.2, 0.6});

  // Short programs are common, since their failures are the easiest to read.
  const Index longest = options.scale == Scale::large ? 4 : 12;
  for (Index runs = writer.random.one_of<Index>({1, 2, 4, longest}); runs > 0; --runs) {
    add_run(writer, disturbing);
    if (writer.chance(reading)) add_step(writer, reads);
  }
  return writer.finish();
}

std::vector<uint64_t> seeds(uint64_t usual) {
  const char* factor = std::getenv("TESSERA_TEST_SOAK");
  std::vector<uint64_t> all(factor != nullptr ? usual * std::strtoull(factor, nullptr, 10) : usual);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace programs
