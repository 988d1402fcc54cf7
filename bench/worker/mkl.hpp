#pragma once

// The little of MKL's sparse interface that the cases use. It is loaded at run time, without
// headers.

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "edges.hpp"
#include "library.hpp"

namespace bench::mkl {

inline constexpr int zero_based = 0;
inline constexpr int not_transposed = 10;

// So many that MKL builds its fastest form, as Tessera has by its best run.
inline constexpr int expected_products = 1000;

// Of a general matrix.
struct Description {
  int type = 20;
  int fill = 42;
  int diagonal = 50;
};

template <class... Arguments>
void call(const char* name, Arguments... arguments) {
  if (reinterpret_cast<int (*)(Arguments...)>(find_symbol(name))(arguments...) != 0)
    throw std::runtime_error(std::string(name) + " failed");
}

template <class T>
class Matrix {
 public:
  Matrix(const Edges& edges, Weights kind)
      : offsets_(edges.vertices + 1), columns_(edges.columns.begin(), edges.columns.end()) {
    if (!std::ranges::is_sorted(edges.rows)) throw std::runtime_error("the edges are not by row");
    for (const uint64_t row : edges.rows) ++offsets_[row + 1];
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());

    const std::vector<double> weights = weights_of(edges, kind);
    values_.assign(weights.begin(), weights.end());

    const int n = static_cast<int>(edges.vertices);
    call(sizeof(T) == 4 ? "mkl_sparse_s_create_csr" : "mkl_sparse_d_create_csr", &handle_,
         zero_based, n, n, offsets_.data(), offsets_.data() + 1, columns_.data(), values_.data());
  }

  Matrix(const Matrix&) = delete;
  Matrix& operator=(const Matrix&) = delete;
  ~Matrix() { destroy_(handle_); }

  void* handle() const { return handle_; }

 private:
  using Destroy = int (*)(void*);
  Destroy destroy_ = reinterpret_cast<Destroy>(find_symbol("mkl_sparse_destroy"));

  std::vector<int> offsets_;
  std::vector<int> columns_;
  std::vector<T> values_;
  void* handle_ = nullptr;
};

}  // namespace bench::mkl
