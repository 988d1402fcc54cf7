#include "model/matrix.hpp"

namespace model {
namespace {

bool allows(const Write& how, Index i, Index j) {
  if (!how.mask) return !how.complement;
  const std::optional<Value>& m = how.mask->at(i, j);
  return (m && (how.structural || is_true(*m))) != how.complement;
}

// Adds x to T(i,j), or stores it if nothing is there.
void accumulate(Matrix& T, Index i, Index j, const BinaryOp& add, const Value& x) {
  T.set(i, j, T.at(i, j) ? add(*T.at(i, j), x, {i, j}, {i, j}) : x);
}

}  // namespace

Entries Matrix::entries() const {
  Entries list;
  for (Index i = 0; i < nrows_; ++i) {
    for (Index j = 0; j < ncols_; ++j) {
      if (at(i, j)) list.push_back({i, j, *at(i, j)});
    }
  }
  return list;
}

Matrix written(const Matrix& C, const Write& how, const Matrix& T) {
  Matrix result(C.type(), C.nrows(), C.ncols());
  for (Index i = 0; i < C.nrows(); ++i) {
    for (Index j = 0; j < C.ncols(); ++j) {
      const std::optional<Value>& c = C.at(i, j);
      const std::optional<Value>& t = T.at(i, j);

      if (!allows(how, i, j)) {
        if (c && !how.replace) result.set(i, j, *c);
      } else if (c && how.accum) {
        result.set(i, j, t ? (*how.accum)(*c, *t) : *c);
      } else if (t) {
        result.set(i, j, *t);
      }
    }
  }
  return result;
}

Matrix masked(const Matrix& T, const Matrix& M) {
  return ewise_mult({Op::first, T.type()}, T, M);
}

Matrix cast(const Matrix& A, Type type) {
  Matrix T(type, A.nrows(), A.ncols());
  for (const auto& [i, j, a] : A.entries()) T.set(i, j, a);
  return T;
}

Matrix transpose(const Matrix& A) {
  Matrix T(A.type(), A.ncols(), A.nrows());
  for (const auto& [i, j, a] : A.entries()) T.set(j, i, a);
  return T;
}

std::vector<Value> terms(const BinaryOp& multiply, const Matrix& A, const Matrix& B, Position at) {
  const auto [i, j] = at;
  std::vector<Value> list;
  for (Index k = 0; k < A.ncols(); ++k) {
    if (A.at(i, k) && B.at(k, j))
      list.push_back(multiply(*A.at(i, k), *B.at(k, j), {i, k}, {k, j}));
  }
  return list;
}

Matrix product(const Semiring& semiring, const Matrix& A, const Matrix& B) {
  Matrix T(semiring.add.ztype, A.nrows(), B.ncols());
  for (const auto& [i, k, a] : A.entries()) {
    for (Index j = 0; j < B.ncols(); ++j) {
      if (!B.at(k, j)) continue;
      accumulate(T, i, j, semiring.add, semiring.multiply(a, *B.at(k, j), {i, k}, {k, j}));
    }
  }
  return T;
}

Matrix ewise_add(const BinaryOp& op, const Matrix& A, const Matrix& B) {
  Matrix T = ewise_mult(op, A, B);
  for (const Matrix* input : {&A, &B}) {
    for (const auto& [i, j, x] : input->entries()) {
      if (!T.at(i, j)) T.set(i, j, x);
    }
  }
  return T;
}

Matrix ewise_mult(const BinaryOp& op, const Matrix& A, const Matrix& B) {
  Matrix T(op.ztype, A.nrows(), A.ncols());
  for (const auto& [i, j, a] : A.entries()) {
    if (B.at(i, j)) T.set(i, j, op(a, *B.at(i, j), {i, j}, {i, j}));
  }
  return T;
}

Matrix select(const IndexUnaryOp& op, const Matrix& A, const Value& y) {
  Matrix T(A.type(), A.nrows(), A.ncols());
  for (const auto& [i, j, a] : A.entries()) {
    if (op.keeps(a, {i, j}, y)) T.set(i, j, a);
  }
  return T;
}

Value reduce(const BinaryOp& add, const Matrix& A) {
  std::optional<Value> sum;
  for (const Entry& a : A.entries()) sum = sum ? add(*sum, a.value) : cast(a.value, add.ztype);
  return sum ? *sum : identity(add);
}

Matrix build(Index nrows, Index ncols, const Entries& tuples, const BinaryOp& dup) {
  Matrix T(dup.ztype, nrows, ncols);
  for (const auto& [i, j, x] : tuples) accumulate(T, i, j, dup, x);
  return T;
}

}  // namespace model
