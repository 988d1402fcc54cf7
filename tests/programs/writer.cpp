// Steps, and the pool of objects.

#include "programs/writer.hpp"

#include <algorithm>

#include "programs/c_values.hpp"
#include "programs/filling.hpp"

namespace programs {
namespace {

constexpr size_t most_objects = 12;

// Beyond this, offsets for each line or a flag for each cell would take too long to fill.
constexpr double most_slots = 3e5;

bool holds(const std::vector<Object>& objects, const Object& object) {
  return std::any_of(objects.begin(), objects.end(), [&](auto& other) { return other.is(object); });
}

}  // namespace

bool fits_any_layout(Shape shape) {
  return std::max({shape.cells(), Shape{shape.nrows, 1}.cells(), Shape{1, shape.ncols}.cells()}) <=
         most_slots;
}

Writer::Writer(uint64_t seed, const Options& options) : random(seed), options(options) {
  choose_sizes();
  mixing_ = random.one_of({0.0, 0.1, 0.5});
  extremes_ = random.one_of({0.0, 0.0, 0.03, 0.2});
  forcing_ = random.one_of({0.0, 0.5, 1.0});

  // There the library's own choices are under test, and a step that is taken back is dear.
  if (options.scale == Scale::graph && chance(0.6)) mixing_ = extremes_ = forcing_ = 0;

  const Type common =
      random.one_of({Type::boolean, Type::int32, Type::int64, Type::fp32, Type::fp64});
  main_type_ = chance(0.6) ? common : random.type();
  if (chance(0.12)) main_type_ = random.one_of({Type::narrow_user, Type::wide_user});
  if (options.scale == Scale::graph && chance(0.5))
    main_type_ = random.one_of({Type::int32, Type::int64, Type::fp32, Type::fp64});
  if (options.rounds) main_type_ = random.one_of({Type::fp32, Type::fp64, Type::fp64, Type::fc64});

  for (const Type type : {Type::narrow_user, Type::wide_user}) {
    const Variable variable = user_types_[type == Type::wide_user] = new_variable();
    call("GrB_Type_new", {Address{variable}, Index{size_of(type)}});
  }
}

bool Writer::attempt(void (*step)(Writer&)) {
  const size_t length = program_.steps.size();
  const std::vector<Object> pool = pool_;
  doubts = {};
  inputs_.clear();
  afterwards_.clear();

  try {
    step(*this);
    require(options.rounds || !doubts.open);
    require(!options.for_peer || !doubts.identity_shows);
  } catch (const Rejected&) {
    program_.steps.resize(length);
    pool_ = pool;
    return false;
  }

  program_.steps.insert(program_.steps.end(), afterwards_.rbegin(), afterwards_.rend());
  if (!inputs_.empty()) earlier_inputs_ = inputs_;

  // A program on a graph is short, and needs its oldest object to the end.
  while (options.scale != Scale::graph && pool_.size() > most_objects) free(Object(pool_.front()));
  return true;
}

Program Writer::finish() {
  for (bool is_latest = true; !pool_.empty(); is_latest = false) {
    const Object object = is_latest && chance(0.7) ? pool_.back() : one_of(pool_);
    if (is_latest || chance(0.8)) check(object);
    free(object);
  }

  for (const Variable type : user_types_) call("GrB_Type_free", {Address{type}});
  return std::move(program_);
}

void Writer::call(std::string function, Arguments arguments) {
  program_.steps.emplace_back(Call{std::move(function), std::move(arguments)});
}

// At the end of the step, last first.
void Writer::call_afterwards(std::string function, Arguments arguments) {
  afterwards_.push_back({std::move(function), std::move(arguments)});
}

void Writer::check(const Object& object) {
  const Type type = chance(0.9) ? object.type() : type_like(object.type());
  model::Entries expected = object.value->entries();
  for (model::Entry& entry : expected) entry.value = cast(entry.value, type);

  if (object.kind == Kind::scalar) {
    Result result{value(type), {}};
    if (!expected.empty()) result.expected = expected[0].value;
    call(function_name(Kind::scalar, "extractElement", type), {result, object.variable});
  } else {
    program_.steps.emplace_back(Check{object.kind, object.variable, type, std::move(expected)});
  }
}

void Writer::iterate(const Object& object, Reading reading) {
  program_.steps.emplace_back(
      Check{object.kind, object.variable, object.type(), object.value->entries(), reading});
}

Argument Writer::handle_of(Type type) const {
  if (is_user(type)) return user_types_[type == Type::wide_user];
  return Symbol{(is_complex(type) ? "GxB_" : "GrB_") + name_of(type)};
}

Object Writer::adopt(Kind kind, Variable variable, model::Matrix value, int layouts) {
  pool_.push_back({kind, variable, std::make_shared<model::Matrix>(std::move(value)), layouts});
  return pool_.back();
}

Object Writer::create_empty(Kind kind, Type type, Shape shape) {
  const Variable variable = new_variable();
  Arguments arguments = {Address{variable}, handle_of(type)};
  if (kind != Kind::scalar) arguments.emplace_back(shape.nrows);
  if (kind == Kind::matrix) arguments.emplace_back(shape.ncols);
  call(function_name(kind, "new"), arguments);

  const Object object = adopt(kind, variable, {type, shape.nrows, shape.ncols});
  if (kind != Kind::scalar && chance(forcing_)) choose_layout(object);
  return entry_of(object);
}

Object Writer::create(Kind kind, Type type, Shape shape) {
  const Object object = create_empty(kind, type, shape);
  model::Matrix A(type, shape.nrows, shape.ncols);

  if (kind != Kind::scalar) {
    A = {type, shape.nrows, shape.ncols, tuples(type, shape)};
    fill(*this, object, A);
  } else if (chance(0.85)) {
    A.set(0, 0, value(type));
    call(function_name(kind, "setElement", type), {object.variable, *A.at(0, 0)});
  }

  update(object, std::move(A));
  return entry_of(object);
}

Object Writer::create(Kind kind, model::Matrix value) {
  const Object object = create_empty(kind, value.type(), shape_of(value));
  fill(*this, object, value);
  update(object, std::move(value));
  return entry_of(object);
}

void Writer::update(const Object& object, model::Matrix value) {
  require(value.nvals() <= 3 * most_entries);
  Object changed = entry_of(object);
  changed.value = std::make_shared<model::Matrix>(std::move(value));

  std::erase_if(pool_, [&](const Object& other) { return other.is(object); });
  pool_.push_back(changed);
  if (options.for_peer) check(changed);
}

void Writer::choose_layout(const Object& object) {
  const auto set = [&](Constant field, Index value) {
    call("GxB_Matrix_Option_set", {object.variable, field, value});
  };

  if (object.kind == Kind::matrix && chance(0.7)) {
    set({"GxB_FORMAT", GxB_FORMAT}, random.one_of({GxB_BY_ROW, GxB_BY_COL}));
  }

  const int any_set = 1 + static_cast<int>(random.below(GxB_ANY_SPARSITY));
  int layouts = random.one_of({GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP, GxB_FULL, any_set});
  const Shape shape = object.shape();
  if (!fits_any_layout(shape))
    layouts = (layouts & GxB_HYPERSPARSE) != 0 ? GxB_HYPERSPARSE : GxB_SPARSE;
  if (static_cast<double>(std::max(shape.nrows, shape.ncols)) > most_slots)
    layouts |= GxB_HYPERSPARSE;

  set({"GxB_SPARSITY_CONTROL", GxB_SPARSITY_CONTROL}, layouts);
  entry_of(object).layouts = layouts;
}

void Writer::allow_any_layout(const Object& object) {
  const Constant field = {"GxB_SPARSITY_CONTROL", GxB_SPARSITY_CONTROL};
  call("GxB_Matrix_Option_set", {object.variable, field, Index{GxB_AUTO_SPARSITY}});
  entry_of(object).layouts = GxB_AUTO_SPARSITY;
}

void Writer::free(const Object& object) {
  call(function_name(object.kind, "free"), {Address{object.variable}});
  std::erase_if(pool_, [&](const Object& other) { return other.is(object); });
}

Kind Writer::likely_kind() {
  if (!pool_.empty() && pool_.back().kind != Kind::scalar && chance(0.85)) return pool_.back().kind;
  return chance(0.6) ? Kind::matrix : Kind::vector;
}

Object Writer::any(Kind kind) {
  std::vector<Object> candidates = pool_;
  std::erase_if(candidates, [&](const Object& object) { return object.kind != kind; });

  if (candidates.empty() || chance(candidates.back().value->nvals() > 0 ? 0.08 : 0.4)) {
    const Type new_type = type();
    return used(create(kind, new_type, shape(kind)));
  }
  return used(chance(0.7) ? candidates.back() : one_of(candidates));
}

Object Writer::fitting(Kind kind, Shape shape, std::optional<Type> like) {
  std::vector<Object> candidates = matches(kind, shape, like);

  // Clients pass a vector where a matrix of one column is read.
  if (kind == Kind::matrix && chance(0.2)) {
    for (const Object& vector : matches(Kind::vector, shape, like)) candidates.push_back(vector);
  }

  if (candidates.empty() || chance(0.4 / static_cast<double>(candidates.size()))) {
    return used(create(kind, like ? type_like(*like) : type(), shape));
  }
  return used(chance(0.2) ? candidates.back() : one_of(candidates));
}

Object Writer::output(Kind kind, Shape shape, Type result) {
  const std::vector<Object> candidates = matches(kind, shape, result);
  std::vector<Object> aliases = candidates;
  std::erase_if(aliases, [&](const Object& object) { return !holds(inputs_, object); });

  if (!aliases.empty() && chance(0.3)) return one_of(aliases);
  if (!candidates.empty() && chance(0.35)) return one_of(candidates);
  const Type type = type_like(result);
  return chance(0.7) ? create_empty(kind, type, shape) : create(kind, type, shape);
}

// Most often something that a waiting operation still has to read.
Object Writer::bystander() {
  std::vector<Object> inputs = pool_;
  std::erase_if(inputs, [&](const Object& object) { return !holds(earlier_inputs_, object); });
  return !inputs.empty() && chance(0.65) ? one_of(inputs) : one_of(pool_);
}

Object Writer::graph() {
  std::vector<Object> graphs = pool_;
  std::erase_if(graphs, [](const Object& A) {
    const auto [shorter, longer] = std::minmax({A.shape().nrows, A.shape().ncols});
    return shorter < 40 || longer < fewest_vertices || A.value->nvals() == 0;
  });
  std::ranges::sort(graphs, {}, [](const Object& A) { return A.variable.number; });

  require(!graphs.empty());
  return used(chance(0.7) ? graphs.front() : one_of(graphs));
}

const Object* Writer::find(const Argument& argument) const {
  const auto* variable = std::get_if<Variable>(&argument);
  for (const Object& object : pool_) {
    if (variable != nullptr && variable->number == object.variable.number) return &object;
  }
  return nullptr;
}

std::vector<Object> Writer::matches(Kind kind, Shape shape, std::optional<Type> like) const {
  std::vector<Object> found;
  for (const Object& object : pool_) {
    const bool casts = !like || can_cast(object.type(), *like);
    if (object.kind == kind && object.shape() == shape && casts) found.push_back(object);
  }
  return found;
}

Object Writer::used(const Object& object) {
  return inputs_.emplace_back(object);
}

Object& Writer::entry_of(const Object& object) {
  return *std::find_if(pool_.begin(), pool_.end(), [&](auto& other) { return other.is(object); });
}

}  // namespace programs
