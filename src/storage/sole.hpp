#pragma once

// Patterns and values are const once they are made, since anything may share them. The only way to
// write to them again is to be their sole owner.

#include <optional>

#include "runtime/ownership.hpp"
#include "runtime/scratch.hpp"
#include "storage/matrix.hpp"

namespace tessera {

template <class Part>
class Sole {
 public:
  // Of one that has just been made.
  explicit Sole(std::shared_ptr<Part> fresh) : part_(std::move(fresh)) {}

  // None if there is any other reference, apart from one that is `leaving`. Their holders must not
  // share it meanwhile.
  static std::optional<Sole> claim(const std::shared_ptr<const Part>& part,
                                   const std::shared_ptr<const Part>* leaving = nullptr) {
    if (!is_held_only_by(part, {&part, leaving})) return std::nullopt;
    return Sole(std::const_pointer_cast<Part>(part));
  }

  // For a single write: as claim() and then write(), or null. It takes no reference.
  static Part* try_to_write(const std::shared_ptr<const Part>& part) noexcept {
    if (!is_unshared(part)) return nullptr;
    return &invalidated(const_cast<Part&>(*part));
  }

  const Part* operator->() const { return part_.get(); }
  const Part& operator*() const { return *part_; }
  std::shared_ptr<const Part> shared() const { return part_; }

  Part& write() const noexcept { return invalidated(*part_); }

 private:
  // This is the one place where derived forms are invalidated.
  static Part& invalidated(Part& part) noexcept {
    part.forms.clear();
    return part;
  }

  std::shared_ptr<Part> part_;
};

// A matrix of which nothing else refers to either part.
struct SoleMatrix {
  Sole<Pattern> pattern;
  Sole<Values> values;

  // With copies of those parts to which there is another reference, apart from those of a matrix
  // that is `leaving`.
  static SoleMatrix from(const Matrix& A, const Matrix* leaving = nullptr);

  Matrix shared() const { return {pattern.shared(), values.shared()}; }
};

// Those parts of a matrix that may be written. Nothing else refers to the matrix itself.
struct SoleParts {
  std::optional<Sole<Pattern>> pattern;
  std::optional<Sole<Values>> values;

  // Only a bitmap's pattern is ever changed, and iso values never are.
  static SoleParts claim(const Matrix& A) {
    return {A.pattern->layout == Layout::bitmap ? Sole<Pattern>::claim(A.pattern) : std::nullopt,
            A.is_iso() ? std::nullopt : Sole<Values>::claim(A.values)};
  }
};

// The values of inputs that nobody will read again once an operation has succeeded, so that its
// result may go there.
struct SpareValues {
  Sole<Values> values;
  Index positions;
};

using Spares = ScratchList<SpareValues>;

}  // namespace tessera
