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

const std::vector<Weighted> extended_operations = {
    {steps::subassign, 5}, {steps::subassign_line, 3}, {steps::subassign_scalar, 4},
    {steps::ewise_union, 5}, {steps::concat, 3}, {steps::split, 2}, {steps::reshape, 3},
    {steps::sort, 3}, {steps::to_diagonal, 1}, {steps::from_diagonal, 1}};

const std::vector<Weighted> storage_calls = {
    {steps::unpack_and_pack, 4}, {steps::move_by_container, 3}, {steps::unload_and_load, 2},
    {steps::iterate, 4}};

const std::vector<Weighted> graph_products = {
    {steps::graph_times_vector, 100}, {steps::graph_times_panel, 22}, {steps::graph_times_graph, 20},
    {steps::search, 8}, {steps::add_long_rows, 8}, {steps::sample_and_multiply, 4},
    {steps::close_triangles, 4}, {steps::convolve, 3}};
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

void add_extension(Writer& writer) {
  add_step(writer, writer.chance(0.7) ? extended_operations : storage_calls);
}

// Most runs of operations are ones that can fuse.
void add_run(Writer& writer, double disturbing) {
  const auto add = [&](const std::vector<Weighted>& choices) {
    add_step(writer, choices);
    if (writer.options.extensions && writer.chance(0.35)) add_extension(writer);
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

// These are short, as each step handles thousands of entries.
void add_graph_products(Writer& writer) {
  add_step(writer, {{steps::create_graph, 1}});
  for (int count = writer.random.one_of({1, 2, 3, 4, 5}); count > 0; --count) {
    while (writer.chance(0.65)) add_step(writer, {{steps::graph_times_frontier, 1}});
    if (writer.chance(0.06)) add_step(writer, writer.chance(0.7) ? elementwise : rearrangements);
    if (writer.options.extensions && writer.chance(0.1)) add_extension(writer);

    add_step(writer, graph_products);
    if (writer.chance(0.25)) add_step(writer, consumers);
    if (writer.chance(0.25)) add_step(writer, disturbances);
  }
}

}  // namespace

Program generate(uint64_t seed, const Options& options) {
  Writer writer(seed, options);
  if (options.scale == Scale::graph) {
    add_graph_products(writer);
    return writer.finish();
  }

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
