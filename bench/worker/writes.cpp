// The writes group: a graph that changes entry by entry or batch by batch, and is then waited for.

#include <algorithm>
#include <functional>

#include "case.hpp"
#include "hash.hpp"
#include "library.hpp"
#include "matrix.hpp"
#include "vector.hpp"

namespace bench {
namespace {

constexpr GrB_Index wide_side = GrB_Index{1} << 30;
constexpr GrB_Index address_space = GrB_Index{1} << 32;

Edges shuffled(Edges edges) {
  for (size_t k = edges.size(); k > 1; --k) {
    const size_t other = mix(k) % k;
    std::swap(edges.rows[k - 1], edges.rows[other]);
    std::swap(edges.columns[k - 1], edges.columns[other]);
  }
  return edges;
}

Edges part_of(const Edges& edges, size_t begin, size_t end) {
  end = std::min(end, edges.size());
  return {edges.vertices,
          {edges.rows.begin() + begin, edges.rows.begin() + end},
          {edges.columns.begin() + begin, edges.columns.begin() + end}};
}

Edges first_half(const Edges& edges) {
  return part_of(edges, 0, edges.size() / 2);
}

Edges second_half(const Edges& edges) {
  return part_of(edges, edges.size() / 2, edges.size());
}

Edges within(Edges edges, GrB_Index side) {
  edges.vertices = side;
  return edges;
}

// Changes a matrix that is built anew before each run.
class Writes : public Case {
 public:
  using Change = std::function<void(GrB_Matrix)>;

  Writes(Edges start, Change change) : start_(std::move(start)), change_(std::move(change)) {}

  void run() override {
    if (!A_) free_result();
    change_(A_.get());
    BENCH_CALL(GrB_Matrix_wait, A_.get(), GrB_MATERIALIZE);
  }

  void free_result() override {
    A_.reset();
    A_ = weighted_matrix(start_);
  }

  Checksum checksum() const override { return {checksum_of(A_)}; }

 private:
  Edges start_;
  Change change_;
  Matrix A_;
};

Writes::Change setting(Edges edges, uint64_t distinct_values) {
  return [=, edges = std::move(edges)](GrB_Matrix A) {
    for (size_t k = 0; k < edges.size(); ++k) {
      const auto value = static_cast<double>(1 + (k & (distinct_values - 1)));
      BENCH_CALL(GrB_Matrix_setElement_FP64, A, value, edges.rows[k], edges.columns[k]);
    }
  };
}

Writes::Change removing(Edges edges) {
  return [edges = std::move(edges)](GrB_Matrix A) {
    for (size_t k = 0; k < edges.size(); ++k)
      BENCH_CALL(GrB_Matrix_removeElement, A, edges.rows[k], edges.columns[k]);
  };
}

// Packets between addresses, of which half are of a pair that has been seen.
Writes::Change streaming(const Edges& edges, size_t batch_size, bool is_assigned) {
  Edges packets{address_space, {}, {}};
  for (size_t k = 0; k < edges.size(); ++k) {
    const size_t edge = mix(k) % 2 == 0 ? k : mix(k) / 2 % (k + 1);
    packets.add(mix(edges.rows[edge]) % address_space, mix(edges.columns[edge]) % address_space);
  }

  return [=, all = BENCH_SYMBOL(GrB_ALL), plus = BENCH_SYMBOL(GrB_PLUS_FP64),
          type = BENCH_SYMBOL(GrB_FP64), ones = std::vector<double>(batch_size, 1)](GrB_Matrix A) {
    for (size_t first = 0; first < packets.size(); first += batch_size) {
      const Matrix batch = empty_matrix(type, address_space);
      BENCH_CALL(GrB_Matrix_build_FP64, batch.get(), &packets.rows[first], &packets.columns[first],
                 ones.data(), std::min(batch_size, packets.size() - first), plus);

      if (is_assigned) {
        BENCH_CALL(GrB_Matrix_assign, A, nullptr, plus, batch.get(), all, address_space, all,
                   address_space, nullptr);
      } else {
        BENCH_CALL(GrB_Matrix_eWiseAdd_BinaryOp, A, nullptr, nullptr, plus, A, batch.get(),
                   nullptr);
      }
    }
  };
}

// Blocks of 64 rows, one below the other.
Writes::Change stacking(const Edges& edges) {
  constexpr GrB_Index height = 64;
  std::vector<Edges> parts((edges.vertices + height - 1) / height, {wide_side, {}, {}});
  for (size_t k = 0; k < edges.size(); ++k)
    parts[edges.rows[k] / height].add(edges.rows[k] % height, edges.columns[k]);

  const auto blocks = std::make_shared<std::vector<Matrix>>();
  for (const Edges& part : parts) {
    GrB_Matrix block = blocks->emplace_back(weighted_matrix(part)).get();
    BENCH_CALL(GrB_Matrix_resize, block, height, wide_side);
    BENCH_CALL(GrB_Matrix_wait, block, GrB_MATERIALIZE);
  }

  return [=, all = BENCH_SYMBOL(GrB_ALL)](GrB_Matrix A) {
    for (GrB_Index k = 0; k < blocks->size(); ++k) {
      const GrB_Index rows[] = {k * height, (k + 1) * height - 1};
      BENCH_CALL(GrB_Matrix_assign, A, nullptr, nullptr, (*blocks)[k].get(), rows, GxB_RANGE, all,
                 wide_side, nullptr);
    }
  };
}

// Scattered rows, each replaced by one of 16 entries.
Writes::Change replacing_rows(GrB_Index n) {
  return [=, all = BENCH_SYMBOL(GrB_ALL), type = BENCH_SYMBOL(GrB_FP64)](GrB_Matrix A) {
    for (uint64_t k = 0; k < 200; ++k) {
      const Vector row = empty_vector(type, n);
      for (uint64_t t = 0; t < 16; ++t)
        BENCH_CALL(GrB_Vector_setElement_FP64, row.get(), 1.0 + t, hash_position(k, t, 0) % n);
      BENCH_CALL(GrB_Row_assign, A, nullptr, nullptr, row.get(), mix(k) % n, all, n, nullptr);
    }
  };
}

Writes::Change growing(GrB_Index side) {
  return [=](GrB_Matrix A) {
    for (GrB_Index i = side; i < side + 5000; ++i) {
      BENCH_CALL(GrB_Matrix_resize, A, i + 1, i + 1);
      BENCH_CALL(GrB_Matrix_setElement_FP64, A, 2.0, i, mix(i) % i);
    }
  };
}

Writes::Change asking(GrB_Index n) {
  return [=](GrB_Matrix A) {
    for (uint64_t k = 0; k < 5000; ++k) {
      size_t bytes = 0;
      BENCH_CALL(GrB_Matrix_setElement_FP64, A, 2.0, mix(2 * k) % n, mix(2 * k + 1) % n);
      BENCH_CALL(GxB_Matrix_memoryUsage, &bytes, A);
    }
  };
}

}  // namespace

std::unique_ptr<Case> make_writes_case(std::string_view name, const Edges& given) {
  const Edges edges = shuffled(given);
  const GrB_Index n = edges.vertices;
  const auto writes = [](Edges start, Writes::Change change) {
    return std::make_unique<Writes>(std::move(start), std::move(change));
  };
  const auto none = [](GrB_Index side) { return Edges{side, {}, {}}; };

  if (name == "load") return writes(none(n), setting(edges, 8));
  if (name == "load_iso") return writes(none(n), setting(edges, 1));
  if (name == "insert") return writes(first_half(edges), setting(second_half(edges), 8));
  if (name == "update") return writes(edges, setting(first_half(edges), 8));
  if (name == "remove") return writes(edges, removing(first_half(edges)));
  if (name == "accumulate") return writes(none(address_space), streaming(edges, 4096, true));
  if (name == "add")
    return writes(none(address_space), streaming(edges, edges.size() / 100 + 1, false));
  if (name == "blocks") return writes(none(wide_side), stacking(edges));
  if (name == "rows") return writes(edges, replacing_rows(n));
  if (name == "grow") return writes(within(edges, wide_side), growing(wide_side));
  if (name == "ask") return writes(edges, asking(n));
  return nullptr;
}

}  // namespace bench
