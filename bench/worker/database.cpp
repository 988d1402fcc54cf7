// The database group: the steps of a graph database's day, on a relation and its transpose.

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "case.hpp"
#include "delta_matrix.hpp"
#include "hash.hpp"
#include "library.hpp"
#include "readers.hpp"

namespace bench {
namespace {

constexpr GrB_Index growth_step = 16'384;

Edges reversed(Edges edges) {
  edges.rows.swap(edges.columns);
  return edges;
}

class Database : public Case {
 public:
  using Step = void (Database::*)();

  Database(Edges edges, Step step) : edges_(std::move(edges)), step_(step) {}

  void run() override {
    if (!out_) free_result();
    (this->*step_)();
  }

  // Any step but the load finds the graph there, with some changes not yet flushed.
  void free_result() override {
    found_ = 0;
    const bool is_empty = step_ == &Database::load;
    const Edges none{std::min(growth_step, edges_.vertices), {}, {}};
    out_.emplace(is_empty ? none : edges_);
    in_.emplace(is_empty ? none : reversed(edges_));
    if (!is_empty) change(1000, 1, 0);
  }

  Checksum checksum() const override { return {found_ + out_->checksum() + 3 * in_->checksum()}; }

  // Vertices come in order, each with its edges to those before it.
  void load() {
    GrB_Index room = std::min(growth_step, edges_.vertices);
    size_t added = 0;
    for (size_t k = 0; k < edges_.size(); ++k) {
      const GrB_Index i = edges_.rows[k];
      if (edges_.columns[k] > i) continue;

      for (; i >= room; room += growth_step) {
        for (DeltaMatrix* side : {&*out_, &*in_}) side->grow_to(room + growth_step);
      }
      out_->add(i, edges_.columns[k]);
      in_->add(edges_.columns[k], i);
      if (++added % 10'000 == 0) commit();
    }
    flush();
  }

  void short_transactions() { change(4, 500, 1); }
  void long_transactions() { change(2500, 20, 2); }

  void bulk_deletions() {
    for (uint64_t round = 0; round < 8; ++round) {
      Edges doomed{edges_.vertices, {}, {}};
      for (size_t k = round; k < edges_.size(); k += 50)
        doomed.add(edges_.rows[k], edges_.columns[k]);

      out_->remove_all(pattern_matrix(doomed).get());
      in_->remove_all(pattern_matrix(reversed(doomed)).get());
      commit();
    }
    flush();
  }

  void walks() {
    found_ = sum_of_two_readers([this](uint64_t thread) {
      GxB_Iterator iterator = nullptr;
      BENCH_CALL(GxB_Iterator_new, &iterator);

      uint64_t sum = 0;
      for (uint64_t k = 0; k < 100'000; ++k)
        sum += (k % 2 == 0 ? out_ : in_)->walk_row(iterator, vertex(k, thread));
      BENCH_CALL(GxB_Iterator_free, &iterator);
      return sum;
    });
  }

  // Two hops from each of a few vertices at a time.
  void traversals() {
    constexpr GrB_Index records = 16;
    found_ = sum_of_two_readers([this](uint64_t thread) {
      GrB_Matrix frontier = nullptr;
      BENCH_CALL(GrB_Matrix_new, &frontier, BENCH_SYMBOL(GrB_BOOL), records, edges_.vertices);
      const Matrix owner(frontier);
      set_option(frontier, GxB_SPARSITY_CONTROL, GxB_SPARSE | GxB_HYPERSPARSE);

      uint64_t sum = 0;
      for (uint64_t query = 0; query < 200; ++query) {
        BENCH_CALL(GrB_Matrix_clear, frontier);
        for (GrB_Index k = 0; k <= query % records; ++k) {
          BENCH_CALL(GrB_Matrix_setElement_BOOL, frontier, true, k,
                     vertex(query * records + k, thread));
        }
        out_->expand(frontier, records);
        in_->expand(frontier, records);

        GrB_Index count = 0;
        BENCH_CALL(GrB_Matrix_wait, frontier, GrB_MATERIALIZE);
        BENCH_CALL(GrB_Matrix_nvals, &count, frontier);
        sum += count;
      }
      return sum;
    });
  }

  // The parent goes on with its transactions while a child saves.
  void save() {
    const pid_t child = fork();
    if (child == 0) {
      use_one_thread();
      _exit(out_->save() ? 0 : 1);
    }
    change(4, 50, 3);

    int status = 1;
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
      throw std::runtime_error("the child has not saved the graph");
  }

 private:
  GrB_Index vertex(uint64_t k, uint64_t salt) const {
    return hash_position(k, 0, salt) % edges_.vertices;
  }

  // Each transaction deletes so many edges, and adds as many.
  void change(uint64_t edges, uint64_t transactions, uint64_t salt) {
    for (uint64_t k = 0; k < edges * transactions; ++k) {
      const size_t old = hash_position(k, 1, salt) % edges_.size();
      out_->remove(edges_.rows[old], edges_.columns[old]);
      in_->remove(edges_.columns[old], edges_.rows[old]);

      const GrB_Index i = vertex(2 * k, salt + 2);
      const GrB_Index j = vertex(2 * k + 1, salt + 2);
      out_->add(i, j);
      in_->add(j, i);
      if ((k + 1) % edges == 0) commit();
    }
  }

  void commit() {
    out_->commit();
    in_->commit();
  }

  void flush() {
    out_->flush();
    in_->flush();
  }

  // Version 7 numbers the field differently.
  static void use_one_thread() {
    const auto set = BENCH_SYMBOL(GxB_Global_Option_set_INT32);
    if (set(GxB_NTHREADS, 1) != GrB_SUCCESS) set(5, 1);
  }

  Edges edges_;
  Step step_;
  std::optional<DeltaMatrix> out_;
  std::optional<DeltaMatrix> in_;
  uint64_t found_ = 0;
};

}  // namespace

std::unique_ptr<Case> make_database_case(std::string_view name, const Edges& edges) {
  const std::pair<std::string_view, Database::Step> steps[] = {
      {"load", &Database::load},
      {"short", &Database::short_transactions},
      {"long", &Database::long_transactions},
      {"delete", &Database::bulk_deletions},
      {"walk", &Database::walks},
      {"traverse", &Database::traversals},
      {"save", &Database::save},
  };
  for (const auto& [own, step] : steps) {
    if (name == own) return std::make_unique<Database>(edges, step);
  }
  return nullptr;
}

}  // namespace bench
