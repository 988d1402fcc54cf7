#include "ops/multiply/slab_product.hpp"

#include "ops/index/concat.hpp"
#include "ops/index/extract.hpp"
#include "ops/multiply/operands/views.hpp"
#include "runtime/counters.hpp"
#include "storage/slabs.hpp"

namespace tessera {
namespace {

// The matrices are cut in this order. B comes last, as it is most often cut along the inner
// dimension, and smaller sums are quicker.
enum class Role { A, mask, B, none };

Role after(Role role) {
  return static_cast<Role>(static_cast<int>(role) + 1);
}

// The range of one dimension that a slab of some pattern has.
struct Cut {
  Dimension dimension;
  Range range;
  const Pattern* pattern;
  size_t slab;
};

Matrix sum_of(const Matrix& X, const Matrix& Y, const BinaryOp& add) {
  Formula formula(X.shape());
  const Term x = formula.leaf(X);
  return build(formula, formula.add(add, x, formula.leaf(Y), add.z));
}

Matrix shifted(const Matrix& T, Index by) {
  Formula formula(T.shape());
  const Term shift = formula.fill(Region::whole(T.shape()), Value::of(by));
  return build(formula,
               formula.apply(builtin_op(Opcode::plus, T.type()->code), formula.leaf(T), shift));
}

class SlabProduct {
 public:
  SlabProduct(const SlabPlan& plan, PartMultiplier multiply) : plan_(plan), multiply_(multiply) {}

  Matrix run(const Product& product, Role first, const ResultRoom& room) const {
    for (Role role = first; role != Role::none; role = after(role)) {
      const List<Cut> cuts = cuts_for(product, role);
      if (cuts.empty()) continue;

      if (cuts[0].dimension == Dimension::inner) return summed(product, cuts, after(role));
      return concatenated(product, cuts, after(role));
    }
    return multiply_(product, room);
  }

 private:
  List<Cut> cuts_for(const Product& product, Role role) const {
    if (role == Role::A) return cuts_of(product.A, Dimension::rows, Dimension::inner);
    if (role == Role::B) return cuts_of(product.B, Dimension::inner, Dimension::columns);
    return product.mask ? cuts_of(*product.mask, Dimension::rows, Dimension::columns) : List<Cut>();
  }

  List<Cut> cuts_of(const View& X, Dimension rows, Dimension columns) const {
    List<Cut> cuts;
    if (!plan_.cuts(*X.matrix.pattern)) return cuts;

    for (const Slab& slab : slabs_of(X.matrix, plan_.most_entries))
      cuts.push_back(
          {X.transposed ? columns : rows, slab.rows, X.matrix.pattern.get(), cuts.size()});
    return cuts;
  }

  // X's part, if its rows or its columns are of the dimension that is cut.
  View part_of(const View& X, Dimension rows, Dimension columns, const Cut& cut) const {
    if (X.transposed) return part_of(X.flipped(), columns, rows, cut).flipped();

    const Matrix& A = X.matrix;
    if (cut.dimension == rows && A.pattern.get() == cut.pattern)
      return {slabs_of(A, plan_.most_entries)[cut.slab].matrix};

    const IndexList some = IndexList::range(cut.range.begin, cut.range.size());
    const Region all = Region::whole(A.shape());
    if (cut.dimension == rows && some.size() < X.nrows())
      return {A.pattern->is_dense() ? extract(A, some, all.columns) : slab_of(A, cut.range)};
    if (cut.dimension == columns && some.size() < X.ncols()) return {extract(A, all.rows, some)};
    return X;
  }

  Matrix result_of(const Product& whole, const Cut& cut, Role next, const ResultRoom& room) const {
    Product part = whole;
    part.A = part_of(whole.A, Dimension::rows, Dimension::inner, cut);
    part.B = part_of(whole.B, Dimension::inner, Dimension::columns, cut);
    if (whole.mask) part.mask = part_of(*whole.mask, Dimension::rows, Dimension::columns, cut);

    // It may have the pattern of a part, which borrows from something as short-lived.
    Matrix T = run(part, next, room);
    if (T.values != room) T = owned(T);

    // A slab counts its indices from 0.
    const bool gives_index = dimension_given(whole.semiring.multiply) == cut.dimension;
    return gives_index && cut.range.begin > 0 ? shifted(T, cut.range.begin) : T;
  }

  Matrix summed(const Product& product, const List<Cut>& cuts, Role next) const {
    Matrix total = result_of(product, cuts[0], next, nullptr);
    for (size_t k = 1; k < cuts.size(); ++k)
      total = sum_of(total, result_of(product, cuts[k], next, nullptr), product.semiring.add);
    return total;
  }

  Matrix concatenated(const Product& product, const List<Cut>& cuts, Role next) const {
    if (cuts.size() == 1) return result_of(product, cuts[0], next, nullptr);

    const bool is_stacked = cuts[0].dimension == Dimension::rows;
    const Type* type = product.semiring.add.z;
    const Shape shape{product.A.nrows(), product.B.ncols()};
    const size_t row_bytes = shape.ncols * type->size;
    const ResultRoom whole =
        is_stacked && has_dense_result(product) ? share<Values>(type, shape.places()) : nullptr;

    List<Matrix> parts;
    bool is_in_place = whole != nullptr;
    for (const Cut& cut : cuts) {
      const ResultRoom room =
          whole ? share<Values>(type, whole->data.part(cut.range.begin * row_bytes,
                                                       cut.range.size() * row_bytes))
                : nullptr;
      const Matrix& T = parts.emplace_back(result_of(product, cut, next, room));
      is_in_place &= T.values == room && T.pattern->is_dense();
    }

    if (is_in_place) {
      List<Matrix> patterns;
      for (const Matrix& T : parts) patterns.push_back(structure_of(T.pattern));
      const PatternPtr stacked = concat(patterns, 1).pattern;
      if (stacked->is_dense()) return {stacked, whole};
    }
    return concat(parts, is_stacked ? 1 : parts.size());
  }

  const SlabPlan& plan_;
  PartMultiplier multiply_;
};

}  // namespace

Matrix slab_product(const Product& given, const SlabPlan& plan, PartMultiplier multiply) {
  Product product = given;
  product.A = structure_unless_read(given.A, given.semiring.multiply.reads_x());
  product.B = structure_unless_read(given.B, given.semiring.multiply.reads_y());
  if (given.mask) product.mask = structure_unless_read(*given.mask, !given.mask_rule.structural);

  count(Counter::slab_products);
  return SlabProduct(plan, multiply).run(product, Role::A, nullptr);
}

}  // namespace tessera
