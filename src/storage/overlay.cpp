#include "storage/overlay.hpp"

namespace tessera {

Overlay::Overlay(const Pattern& A, const Pattern& B)
    : A_(A), B_(B), chunks_(std::max(A.entries(), B.entries()), 5), cuts_(parts() + 1) {
  const Pattern& larger = A.entries() >= B.entries() ? A : B;

  for (size_t part = 1; part < parts(); ++part) {
    const Index entry = chunks_[part].begin;
    const Index row = larger.row_of_line(larger.line_of_entry(entry));
    const Index column = larger.columns[entry];
    cuts_[part] = {A.entries_before(row, column), B.entries_before(row, column)};
  }
  cuts_.back() = {A.entries(), B.entries()};
}

void Overlay::run(FunctionRef<void(size_t part)> body) const {
  chunks_.run([&](size_t part, Range /*range*/) { body(part); });
}

}  // namespace tessera
