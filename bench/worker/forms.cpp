#include "forms.hpp"

#include <utility>

#include "hash.hpp"
#include "library.hpp"

namespace bench {
namespace {

constexpr int products = 20;
constexpr GrB_Index dense_columns = 16;
constexpr uint64_t places_per_frontier_entry = 50;

Matrix new_matrix(GrB_Type type, GrB_Index nrows, GrB_Index ncols) {
  GrB_Matrix A = nullptr;
  BENCH_CALL(GrB_Matrix_new, &A, type, nrows, ncols);
  return Matrix(A);
}

// Weights from 1 to 8, at one place in `spacing`.
Matrix weighted_columns(GrB_Index nrows, GrB_Index ncols, uint64_t spacing) {
  Edges places;
  for (uint64_t i = 0; i < nrows; ++i) {
    for (uint64_t j = 0; j < ncols && mix(i) % spacing == 0; ++j) places.add(i, j);
  }

  Matrix X = new_matrix(BENCH_SYMBOL(GrB_FP64), nrows, ncols);
  BENCH_CALL(GrB_Matrix_build_FP64, X.get(), places.rows.data(), places.columns.data(),
             weights_of(places, Weights::whole).data(), places.size(), BENCH_SYMBOL(GrB_PLUS_FP64));
  return X;
}

// About half of its entries are at places of the graph's own.
Edges partly_shifted(Edges edges) {
  for (size_t k = 0; k < edges.size(); ++k) {
    if (mix(k) % 2 == 0) edges.rows[k] = (edges.rows[k] + 1) % edges.vertices;
  }
  return edges;
}

// Both libraries hold a matrix of one column as they hold a vector.
GrB_Vector as_vector(GrB_Matrix A) {
  return reinterpret_cast<GrB_Vector>(A);
}

class Form : public Case {
 public:
  using Step = std::function<void(GrB_Matrix C, GrB_Matrix A, GrB_Matrix B)>;

  Form(const Algebra& algebra, Matrix A, Matrix B, GrB_Index ncols, int repeats, Step step)
      : type(algebra.type),
        digest(algebra.digest),
        A_(std::move(A)),
        B_(std::move(B)),
        ncols_(ncols),
        repeats_(repeats),
        step_(std::move(step)) {
    BENCH_CALL(GrB_Matrix_nrows, &nrows_, A_.get());
  }

  void run() override {
    C_ = new_matrix(type, nrows_, ncols_);
    for (int repeat = 0; repeat < repeats_; ++repeat) {
      step_(C_.get(), A_.get(), (B_ ? B_ : A_).get());
      BENCH_CALL(GrB_Matrix_wait, C_.get(), GrB_MATERIALIZE);
    }
  }

  void free_result() override { C_.reset(); }
  Checksum checksum() const override {
    return {checksum_of(applied(digest, BENCH_SYMBOL(GrB_FP64), C_))};
  }

  // Of the result.
  GrB_Type type;
  GrB_UnaryOp digest;

 private:
  Matrix A_;
  Matrix B_;
  Matrix C_;
  GrB_Index nrows_ = 0;
  GrB_Index ncols_;
  int repeats_;
  Step step_;
};

}  // namespace

Matrix applied(GrB_UnaryOp op, GrB_Type type, const Matrix& A) {
  GrB_Index nrows = 0;
  GrB_Index ncols = 0;
  BENCH_CALL(GrB_Matrix_nrows, &nrows, A.get());
  BENCH_CALL(GrB_Matrix_ncols, &ncols, A.get());

  Matrix C = new_matrix(type, nrows, ncols);
  BENCH_CALL(GrB_Matrix_apply, C.get(), nullptr, nullptr, op, A.get(), nullptr);
  BENCH_CALL(GrB_Matrix_wait, C.get(), GrB_MATERIALIZE);
  return C;
}

std::unique_ptr<Case> make_form(std::string_view form, const Algebra& algebra, const Edges& edges) {
  const GrB_Index n = edges.vertices;
  const GrB_Semiring semiring = algebra.semiring;
  const GrB_Descriptor structural = BENCH_SYMBOL(GrB_DESC_S);

  const auto with = [&](Matrix B, GrB_Index ncols, int repeats, Form::Step step) {
    return std::make_unique<Form>(algebra, algebra.matrix_of(weighted_matrix(edges)), std::move(B),
                                  ncols, repeats, std::move(step));
  };
  const auto columns = [&](GrB_Index ncols, uint64_t spacing) {
    return algebra.operand_of(weighted_columns(n, ncols, spacing));
  };
  const auto other = [&] { return algebra.operand_of(weighted_matrix(partly_shifted(edges))); };
  const auto mxm = [=](GrB_Matrix C, GrB_Matrix A, GrB_Matrix B) {
    BENCH_CALL(GrB_mxm, C, nullptr, nullptr, semiring, A, B, nullptr);
  };

  if (form == "mxm") return with(nullptr, n, 1, mxm);
  if (form == "spmm") return with(columns(dense_columns, 1), dense_columns, 1, mxm);

  if (form == "mxv") {
    return with(columns(1, 1), 1, products, [=](GrB_Matrix w, GrB_Matrix A, GrB_Matrix u) {
      BENCH_CALL(GrB_mxv, as_vector(w), nullptr, nullptr, semiring, A, as_vector(u), nullptr);
    });
  }
  if (form == "vxm") {
    return with(columns(1, places_per_frontier_entry), 1, products,
                [=](GrB_Matrix w, GrB_Matrix A, GrB_Matrix u) {
                  BENCH_CALL(GrB_vxm, as_vector(w), nullptr, nullptr, semiring, as_vector(u), A,
                             nullptr);
                });
  }
  if (form == "masked") {
    return with(nullptr, n, 1, [=](GrB_Matrix C, GrB_Matrix A, GrB_Matrix B) {
      BENCH_CALL(GrB_mxm, C, A, nullptr, semiring, A, B, structural);
    });
  }

  if (form == "add") {
    return with(other(), n, 1, [add = algebra.monoid](GrB_Matrix C, GrB_Matrix A, GrB_Matrix B) {
      BENCH_CALL(GrB_Matrix_eWiseAdd_Monoid, C, nullptr, nullptr, add, A, B, nullptr);
    });
  }
  if (form == "mult") {
    return with(other(), n, 1, [op = algebra.multiply](GrB_Matrix C, GrB_Matrix A, GrB_Matrix B) {
      BENCH_CALL(GrB_Matrix_eWiseMult_BinaryOp, C, nullptr, nullptr, op, A, B, nullptr);
    });
  }
  if (form == "reduce") {
    return with(nullptr, 1, 1, [add = algebra.monoid](GrB_Matrix w, GrB_Matrix A, GrB_Matrix) {
      BENCH_CALL(GrB_Matrix_reduce_Monoid, as_vector(w), nullptr, nullptr, add, A, nullptr);
    });
  }
  if (form != "apply") return nullptr;

  auto digests = with(nullptr, n, 1, [op = algebra.digest](GrB_Matrix C, GrB_Matrix A, GrB_Matrix) {
    BENCH_CALL(GrB_Matrix_apply, C, nullptr, nullptr, op, A, nullptr);
  });
  digests->type = BENCH_SYMBOL(GrB_FP64);
  digests->digest = BENCH_SYMBOL(GrB_IDENTITY_FP64);
  return digests;
}

}  // namespace bench
