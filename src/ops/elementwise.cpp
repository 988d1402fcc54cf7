#include "ops/elementwise.hpp"

#include "algebra/loops.hpp"
#include "storage/assembly.hpp"
#include "storage/block_reader.hpp"
#include "storage/overlay.hpp"

namespace tessera {
namespace {

// Copies the values of entries that one operand has alone, a block at a time.
class Copier {
 public:
  Copier(const Values& from, Values& to) : reader_(from, to.type), to_(to) {}

  void add(Index source, Index target) {
    sources_[size_] = source;
    targets_[size_] = target;
    if (++size_ == block_size) flush();
  }

  void flush() {
    scatter(to_.data.data(), reader_.at(sources_, size_), to_.type->size, targets_, size_);
    size_ = 0;
  }

 private:
  BlockReader reader_;
  Values& to_;
  Index sources_[block_size];
  Index targets_[block_size];
  size_t size_ = 0;
};

// Applies the operator to the entries that both operands have, a block at a time.
class Combiner {
 public:
  Combiner(const BinaryOp& op, const Values& a, const Values& b, Values& to)
      : op_(op),
        a_(a, op.x, op.reads_x()),
        b_(b, op.y, op.reads_y()),
        results_(op.z),
        converted_(to.type),
        to_(to) {}

  void add(Index row, Index column, Index p, Index q, Index target) {
    rows_[size_] = row;
    columns_[size_] = column;
    in_a_[size_] = p;
    in_b_[size_] = q;
    targets_[size_] = target;
    if (++size_ == block_size) flush();
  }

  void flush() {
    if (op_.is_positional()) {
      map_positions(op_, results_.data(), position_of(op_).is_column ? columns_ : rows_, size_);
    } else {
      map(op_, results_.data(), a_.at(in_a_, size_), b_.at(in_b_, size_), size_);
    }

    cast(converted_.data(), to_.type, results_.data(), op_.z, size_);
    scatter(to_.data.data(), converted_.data(), to_.type->size, targets_, size_);
    size_ = 0;
  }

 private:
  const BinaryOp& op_;
  BlockReader a_;
  BlockReader b_;
  Block results_;
  Block converted_;
  Values& to_;
  Index rows_[block_size];
  Index columns_[block_size];
  Index in_a_[block_size];
  Index in_b_[block_size];
  Index targets_[block_size];
  size_t size_ = 0;
};

// The value of every entry of the result, if it is plain that they are all the same.
std::optional<Value> common_value(const Matrix& A, const Matrix& B,
                                  const std::optional<BinaryOp>& op, Coverage coverage,
                                  const Type* type) {
  const bool all_iso = A.is_iso() && B.is_iso();
  if (coverage == Coverage::either && !all_iso) return std::nullopt;

  const std::optional<Value> result = op ? constant_result(*op, A, B) : A.iso_value(type);
  if (!result) return std::nullopt;

  Value value = result->as(type);
  const auto differs = [&](const Matrix& X) {
    return std::memcmp(X.iso_value(type).data(), value.data(), type->size) != 0;
  };
  if (coverage == Coverage::either && (differs(A) || differs(B))) return std::nullopt;
  return value;
}

void fill_part(const Overlay& overlay, size_t part, Assembly::Writer writer, const Matrix& A,
               const Matrix& B, const std::optional<BinaryOp>& op, Coverage coverage,
               Values& values) {
  std::optional<Combiner> both;
  std::optional<Copier> only_a;
  std::optional<Copier> only_b;
  if (op) both.emplace(*op, *A.values, *B.values, values);
  if (coverage == Coverage::either) {
    only_a.emplace(*A.values, values);
    only_b.emplace(*B.values, values);
  }

  overlay.walk(part, [&](Index row, Index column, Index p, Index q) {
    if (p != absent && q != absent) {
      both->add(row, column, p, q, writer.add(row, column));
    } else if (coverage == Coverage::either) {
      (p != absent ? only_a : only_b)->add(std::min(p, q), writer.add(row, column));
    }
  });

  if (both) both->flush();
  if (only_a) only_a->flush();
  if (only_b) only_b->flush();
}

}  // namespace

std::optional<Value> constant_result(const BinaryOp& op, const Matrix& A, const Matrix& B) {
  if (op.is_positional() || op.code == Opcode::user) return std::nullopt;
  if ((op.reads_x() && !A.is_iso()) || (op.reads_y() && !B.is_iso())) return std::nullopt;

  const Value x = op.reads_x() ? A.iso_value(op.x) : Value(op.x);
  const Value y = op.reads_y() ? B.iso_value(op.y) : Value(op.y);
  Value z(op.z);
  map(op, z.data(), x.data(), y.data(), 1);
  return z;
}

Matrix combine(const Matrix& A, const Matrix& B, const std::optional<BinaryOp>& op,
               Coverage coverage, const Type* type) {
  const Pattern& shape = *A.pattern;
  if (A.entries() == 0 || B.entries() == 0) {
    if (coverage == Coverage::both) return empty_matrix(type, shape.nrows, shape.ncols);
    return cast(A.entries() == 0 ? B : A, type);
  }

  const Overlay overlay(*A.pattern, *B.pattern);
  const auto for_each_place = [&](size_t part, const auto& visit) {
    overlay.walk(part, [&](Index row, Index column, Index p, Index q) {
      if (coverage == Coverage::either || (p != absent && q != absent)) visit(row, column);
    });
  };

  Assembly assembly(shape.nrows, shape.ncols, overlay.parts());
  overlay.run([&](size_t part) {
    Assembly::Tally tally;
    for_each_place(part, [&](Index row, Index /*column*/) { tally.add(row); });
    assembly.record(part, tally);
  });
  const Index entries = assembly.allocate();

  if (const auto value = common_value(A, B, op, coverage, type)) {
    overlay.run([&](size_t part) {
      auto writer = assembly.writer(part);
      for_each_place(part, [&](Index row, Index column) { writer.add(row, column); });
    });
    return {assembly.finish(), iso_values(*value)};
  }

  const auto values = share<Values>(type, entries);
  overlay.run([&](size_t part) {
    fill_part(overlay, part, assembly.writer(part), A, B, op, coverage, *values);
  });
  return {assembly.finish(), values};
}

}  // namespace tessera
