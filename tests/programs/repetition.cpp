#include "programs/repetition.hpp"

#include "programs/filling.hpp"
#include "programs/patterns.hpp"
#include "programs/steps.hpp"

namespace programs {
namespace {

// With the values that its objects have now.
Product as_of_now(const Writer& writer, Product product) {
  for (Object* X : {&product.left, &product.right, &product.C}) *X = *writer.find(X->variable);
  if (const Object* M = writer.find(product.write.mask)) product.write.how.mask = *M->value;
  return product;
}

// Only the part that a mask may let through.
model::Matrix semiring_product(Writer& writer, const Product& product) {
  const bool is_vxm = product.function == "GrB_vxm";
  const model::Matrix A = seen(product.left, is_vxm || product.transposes.first.value_or(false));
  const model::Matrix B = seen(product.right, product.transposes.second.value_or(false));
  const model::Semiring& semiring = product.semiring.meaning;
  const model::Write& how = product.write.how;
  const Index most_terms = product.terms_per_entry * writer.most_entries;

  if (product.C.kind == Kind::matrix && how.mask && !how.complement) {
    require(count_terms(model::transpose(*how.mask), A) <= 2 * most_terms);
    return product_within(*how.mask, semiring, A, B);
  }

  require(product.C.kind == Kind::vector || count_terms(A, B) <= most_terms);
  model::Matrix T = model::product(semiring, A, B);
  return is_vxm ? model::transpose(T) : T;
}

void call_into(Writer& writer, const Product& product, const Object& C) {
  call_operation(writer, product.function, C, product.write,
                 {product.semiring.handle, product.left.variable, product.right.variable});
}

// Into a copy of C, so that every call has the same result.
void rehearse(Writer& writer, const Product& product,
              const std::shared_ptr<const model::Matrix>& result, bool reads_values) {
  Object copy = product.C;
  copy.variable = writer.new_variable();
  writer.call(function_name(copy.kind, "dup"), {Address{copy.variable}, product.C.variable});
  call_into(writer, product, copy);

  copy.value = result;
  if (reads_values) {
    writer.check(copy);
  } else {
    steps::count_entries(writer, copy);
  }
  writer.call(function_name(copy.kind, "free"), {Address{copy.variable}});
}

// It can be written in place, and leaves the pattern as it is.
void overwrite_entry(Writer& writer, const Object& X) {
  const model::Entry entry = writer.one_of(X.value->entries());
  const Value x = writer.chance(0.5) ? wide_value(writer, X.type()) : writer.value(X.type());
  Arguments arguments = {X.variable, x, entry.i};
  if (X.kind == Kind::matrix) arguments.emplace_back(entry.j);
  writer.call(function_name(X.kind, "setElement", x.type), arguments);

  model::Matrix value = *X.value;
  value.set(entry.i, entry.j, x);
  writer.update(X, std::move(value));
}

void make_iso(Writer& writer, const Object& X) {
  const Value x = writer.value(X.type());
  call_masked_fill(writer, X, X.variable, x);
  writer.update(X, model::apply({model::Op::second, X.type()}, *X.value, x));
}

void double_values(Writer& writer, const Object& X) {
  const auto [handle, plus] = predefined_operator(writer, {model::Op::plus, X.type()});
  call_operation(writer, function_name(X.kind, "eWiseAdd_BinaryOp"), X, {},
                 {handle, X.variable, X.variable});
  writer.update(X, ewise_add(plus, *X.value, *X.value));
}

void drop_rows(Writer& writer, const Object& X) {
  const Value last = whole(Type::int64, static_cast<int64_t>(writer.index_below(X.shape().nrows)));
  call_operation(writer, function_name(X.kind, "select", last.type), X, {},
                 {Symbol{"GrB_ROWLE"}, X.variable, last});
  writer.update(X, model::select({model::IndexOp::rowle, last.type}, *X.value, last));
}

void change_layout(Writer& writer, const Object& X) {
  writer.choose_layout(X);
}

void write_to_operand(Writer& writer, const Product& product) {
  const Object* mask = writer.find(product.write.mask);
  const Object X = mask != nullptr && writer.chance(0.15) ? *mask
                   : writer.chance(0.5)                   ? *writer.find(product.left.variable)
                                                          : *writer.find(product.right.variable);
  if (X.value->nvals() == 0 || is_user(X.type())) return steps::set_elements_of(writer, X);

  writer.random.one_of({overwrite_entry, overwrite_entry, overwrite_entry, steps::set_elements_of,
                        steps::remove_element_of, make_iso, double_values, drop_rows,
                        change_layout})(writer, X);
}

bool is_in_doubt(const Writer& writer) {
  const auto [open, identity_shows] = writer.doubts;
  return (open && !writer.options.rounds) || (identity_shows && writer.options.for_peer);
}

// Gives whether the result was settled. If it was not, as with most sums by ANY, only its number
// of entries is read, and C stays as it is.
bool multiply_after(Writer& writer, const Product& given, Index repeats) {
  require(!is_in_doubt(writer));
  const Product product = as_of_now(writer, given);
  const auto result = std::make_shared<const model::Matrix>(
      written(*product.C.value, product.write.how, semiring_product(writer, product)));

  const bool is_settled = !is_in_doubt(writer);
  writer.doubts = {};
  for (Index k = 0; k < repeats + (is_settled ? 0 : 1); ++k) {
    rehearse(writer, product, result, is_settled && writer.random.below(repeats) == 0);
  }

  if (is_settled) {
    call_into(writer, product, product.C);
    writer.update(product.C, *result);
  }
  return is_settled;
}

}  // namespace

void multiply(Writer& writer, const Product& product) {
  require(multiply_after(writer, product, 0));
}

void multiply_repeatedly(Writer& writer, const Product& product, Index repeats) {
  const int rounds = repeats > 0 ? writer.random.one_of({1, 2, 2, 3}) : 1;

  for (int round = 0; round < rounds; ++round) {
    if (round > 0) {
      writer.check(*writer.find(product.C.variable));
      write_to_operand(writer, product);
    }
    if (!multiply_after(writer, product, round == 0 || writer.chance(0.3) ? repeats : 0)) return;
  }
}

}  // namespace programs
