#include "ops/ewise/formula.hpp"

#include "kernels/block/binary.hpp"
#include "kernels/block/indexed.hpp"
#include "kernels/block/unary.hpp"
#include "ops/ewise/band.hpp"
#include "ops/index/assign.hpp"
#include "plan/thresholds/ewise.hpp"
#include "storage/layouts.hpp"

namespace tessera {
namespace {

using Kind = Step::Kind;

constexpr Support everywhere = 1;

bool covers(const Support& outer, const Support& inner) {
  return outer[0] || (inner & ~outer).none();
}

// Whether `outer` is sure to have an entry wherever `inner` has.
bool covers(const Step& outer, const Step& inner) {
  return outer.fills_support && covers(outer.support, inner.support);
}

// Listing a bitmap's entries takes a small part of a step's time for each place.
bool is_walked_by_entry(const Pattern& pattern) {
  return !pattern.is_dense() ||
         (pattern.positions() >= threshold::formula::fewest_listed_places &&
          pattern.entries() < pattern.positions() / threshold::formula::sparsest_walked_by_place);
}

double cost_of_walk(const Pattern& pattern) {
  const Index places = pattern.positions();
  const bool is_listed = pattern.is_dense() && is_walked_by_entry(pattern);
  return static_cast<double>(is_listed ? 4 * pattern.entries() + places / 32 : places);
}

}  // namespace

bool Step::calls_user_code() const {
  switch (kind) {
    case Kind::unary: return std::get<UnaryOp>(detail).is_user();
    case Kind::indexed: return std::get<BoundIndexOp>(detail).op.is_user();
    case Kind::binary: return std::get<BinaryOp>(detail).is_user();
    default: return false;
  }
}

Formula::Formula(Shape shape) : shape_(shape) {
  steps_.reserve(12);
  sources_.reserve(4);
  sources_.emplace_back(Region::whole(shape));
}

// A step with the same entries as x.
Step& Formula::push_like(Term x, Kind kind, const Type* type) {
  Step& step = push(kind, type);
  step.a = x;
  step.support = steps_[x].support;
  step.fills_support = steps_[x].fills_support;
  return step;
}

// Limits a step to the places of another. The cheaper support is the one to walk.
void Formula::intersect(Step& step, Term other) const {
  const Step& limit = steps_[other];
  step.b = other;
  if (covers(limit, step)) return;

  const bool fills = covers(step, limit) && limit.fills_support;
  if (fills || cost_of(limit.support) < cost_of(step.support)) step.support = limit.support;
  step.fills_support = fills;
}

Term Formula::operand(Term x, const Type* type, bool is_read) {
  return is_read ? cast(x, type) : x;
}

Support Formula::add_source(Source source) {
  sources_.push_back(std::move(source));
  return Support().set(sources_.size() - 1);
}

double Formula::cost_of(const Support& support) const {
  double cost = 0;
  for (size_t k = 0; k < sources_.size(); ++k) {
    if (!support[k]) continue;

    const auto* pattern = std::get_if<PatternPtr>(&sources_[k]);
    cost += pattern ? cost_of_walk(**pattern) : std::get<Region>(sources_[k]).shape().places();
  }
  return cost;
}

Term Formula::nothing(const Type* type) {
  push(Kind::leaf, type).fills_support = true;
  return last();
}

Term Formula::leaf(const Matrix& A) {
  if (A.entries() == 0) return nothing(A.type());

  Step& step = push(Kind::leaf, A.type());
  step.detail = A;
  step.fills_support = true;
  if (A.is_iso()) step.constant.emplace(A.iso_value(A.type()));

  for (size_t k = 1; k < sources_.size(); ++k) {
    const auto* pattern = std::get_if<PatternPtr>(&sources_[k]);
    if (pattern && *pattern == A.pattern) step.support.set(k);
  }
  if (step.is_empty()) step.support = A.pattern->is_full() ? everywhere : add_source(A.pattern);
  return last();
}

Term Formula::fill(const Region& region, const Value& value) {
  if (region.shape().places() == 0) return nothing(value.type());

  Step& step = push(Kind::region, value.type());
  step.detail = region;
  step.support = region.shape() == shape_ ? everywhere : add_source(region);
  step.fills_support = true;
  step.constant.emplace(value);
  return last();
}

Term Formula::spread(const Matrix& vector, Lines lines) {
  if (shape_.places() == 0) return nothing(vector.type());

  Step& step = push(Kind::spread, vector.type());
  step.detail = Spread{vector, lines};
  step.support = everywhere;
  step.fills_support = vector.pattern->is_full();
  if (vector.is_iso()) step.constant.emplace(vector.iso_value(vector.type()));
  return last();
}

Term Formula::cast(Term x, const Type* type) {
  if (steps_[x].type == type) return x;
  if (steps_[x].is_empty()) return nothing(type);

  Step& step = push_like(x, Kind::cast, type);
  if (const auto& value = steps_[x].constant) step.constant.emplace(value->as(type));
  return last();
}

Term Formula::apply(const UnaryOp& op, Term x) {
  if (steps_[x].is_empty()) return nothing(op.z);
  x = operand(x, op.x, op.reads_x());
  if (op.code == UnaryOpcode::identity) return x;

  Step& step = push_like(x, Kind::unary, op.z);
  step.detail = op;

  const auto& value = steps_[x].constant;
  if ((value && !op.is_called_for_each) || !op.reads_x()) {
    map(op, step.constant.emplace(op.z).data(), value ? value->data() : nullptr, 1);
  }
  return last();
}

Term Formula::apply(const BoundIndexOp& bound, Term x) {
  const IndexOp& op = bound.op;
  if (steps_[x].is_empty()) return nothing(op.z);
  x = operand(x, op.x, op.x != nullptr);

  Step& step = push_like(x, Kind::indexed, op.z);
  step.detail.emplace<BoundIndexOp>(bound);

  const auto& value = steps_[x].constant;
  if (value && !op.reads_position()) {
    map(op, step.constant.emplace(op.z).data(), value->data(), nullptr, nullptr, bound.scalar, 1);
  }
  return last();
}

Term Formula::apply(const BinaryOp& op, Term x, Term y) {
  if (steps_[x].is_empty() || steps_[y].is_empty()) return nothing(op.z);
  x = operand(x, op.x, op.reads_x());
  y = operand(y, op.y, op.reads_y());
  if (op.reads_x() != op.reads_y()) return op.reads_x() ? where(x, y) : where(y, x);

  Step& step = push_like(x, Kind::binary, op.z);
  step.detail = op;
  intersect(step, y);

  const auto& left = steps_[x].constant;
  const auto& right = steps_[y].constant;
  const bool is_the_same = left && right && !op.reads_position() && !op.is_called_for_each;
  if (op.code == Opcode::pair || is_the_same) {
    map(op, step.constant.emplace(op.z).data(), left ? left->data() : nullptr,
        right ? right->data() : nullptr, 1);
  }
  return last();
}

Term Formula::truth(Term x) {
  x = cast(x, type_of<bool>());
  if (steps_[x].is_empty()) return x;

  const Value yes = Value::of(true);
  if (const auto& value = steps_[x].constant)
    return yes.has_bits(value->data()) ? x : nothing(yes.type());

  Step& step = push_like(x, Kind::truth, yes.type());
  step.fills_support = false;
  step.constant.emplace(yes);
  return last();
}

Term Formula::where(Term x, Term condition) {
  if (x == condition || covers(steps_[condition], steps_[x])) return x;
  if (steps_[x].is_empty() || steps_[condition].is_empty()) return nothing(steps_[x].type);

  Step& step = push_like(x, Kind::where, steps_[x].type);
  intersect(step, condition);
  if (const auto& value = steps_[x].constant) step.constant.emplace(*value);
  return last();
}

Term Formula::unless(Term x, Term condition) {
  if (steps_[x].is_empty() || steps_[condition].is_empty()) return x;
  if (x == condition || covers(steps_[condition], steps_[x])) return nothing(steps_[x].type);

  Step& step = push_like(x, Kind::unless, steps_[x].type);
  step.b = condition;
  step.fills_support = false;
  if (const auto& value = steps_[x].constant) step.constant.emplace(*value);
  return last();
}

Term Formula::select(const BoundIndexOp& test, Term x) {
  const std::optional<Band> band = Band::of(test, shape_);
  if (band && band->is_narrow(cost_of(steps_[x].support)))
    return where(x, leaf(structure_of(band->pattern())));
  return where(x, truth(apply(test, x)));
}

Term Formula::overlay(Term top, Term bottom) {
  if (steps_[top].is_empty()) return bottom;
  if (top == bottom || steps_[bottom].is_empty() || covers(steps_[top], steps_[bottom])) return top;

  Step& step = push(Kind::overlay, steps_[top].type);
  step.a = top;
  step.b = bottom;

  const Step& upper = steps_[top];
  const Step& lower = steps_[bottom];
  step.support = upper.support | lower.support;
  if (step.support[0]) step.support = everywhere;
  step.fills_support = covers(lower, upper) || (upper.fills_support && lower.fills_support);

  if (upper.constant && lower.constant && upper.constant->has_bits(lower.constant->data())) {
    step.constant.emplace(*upper.constant);
  }
  return last();
}

Term Formula::add(const BinaryOp& op, Term x, Term y, const Type* type) {
  const Term both = cast(apply(op, x, y), type);

  // An operand that the other covers never stands alone.
  if (covers(steps_[x], steps_[y])) return overlay(both, cast(x, type));
  if (covers(steps_[y], steps_[x])) return overlay(both, cast(y, type));

  const Term left = cast(x, type);
  return overlay(both, overlay(left, cast(y, type)));
}

bool Formula::is_thin_beside(Term x, Term y) const {
  const Step& own = steps_[x];
  const Support& other = steps_[y].support;
  if (own.fills_support || own.support[0] || sources_.size() > optional_sources) return false;
  if ((own.support & ~other).none()) return false;

  if (cost_of(own.support | other) <= threshold::formula::most_in_short_cut) return false;

  // In a dense union, it would be worked out at every place.
  const auto places = static_cast<double>(shape_.places());
  return cost_of(own.support) <
         places / (cost_of(other) < places ? 1 : threshold::formula::sparsest_in_dense_union);
}

PatternPtr Formula::sole_pattern(const Support& support) const {
  for (size_t k = 1; k < sources_.size() && support.count() == 1; ++k) {
    const auto* pattern = std::get_if<PatternPtr>(&sources_[k]);
    if (support[k] && pattern) return *pattern;
  }
  return nullptr;
}

Domain Formula::domain(const Support& support) const {
  if (support[0]) return {full_pattern(shape_)};

  double entries = 0;
  for (size_t k = 1; k < sources_.size(); ++k) {
    if (!support[k]) continue;

    const auto* pattern = std::get_if<PatternPtr>(&sources_[k]);
    if (pattern && !is_walked_by_entry(**pattern))
      return {support.count() == 1 ? *pattern : full_pattern(shape_)};
    entries += pattern ? (*pattern)->entries() : std::get<Region>(sources_[k]).shape().places();
  }

  if (support.count() > 1 &&
      entries > threshold::formula::densest_merged * static_cast<double>(shape_.places()))
    return {full_pattern(shape_)};

  Domain all;
  for (size_t k = 1; k < sources_.size(); ++k) {
    if (!support[k]) continue;

    const auto* region = std::get_if<Region>(&sources_[k]);
    const PatternPtr next = region ? pattern_of(*region, shape_)
                                   : compressed(std::get<PatternPtr>(sources_[k]), Keep::yes);
    all = all.pattern ? unite(all.pattern, next) : Domain{next};
  }
  return all;
}

}  // namespace tessera
