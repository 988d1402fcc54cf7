#pragma once

// All that passes between the library and the module that runs operations on devices. The module
// links none of the library's code, so it uses only plain data and what is inline in these headers.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "algebra/definition.hpp"
#include "algebra/index_op.hpp"
#include "algebra/unary_op.hpp"
#include "runtime/counters.hpp"
#include "runtime/ownership.hpp"
#include "runtime/settings.hpp"
#include "storage/device_form.hpp"

namespace tessera::device {

// A module that was built with another is not loaded.
inline constexpr int interface_version = 1;

// Dimensions and positions on a device are below this.
inline constexpr Index index_limit = Index{1} << 31;

// A compressed matrix there has an offset for every row, and a pull a value for every column. So
// those must not dwarf its entries.
inline bool is_in_proportion(Index lines, Index entries) {
  return lines <= 64 * entries + 4096;
}

using FormPtr = std::shared_ptr<const DeviceForm>;

// A matrix on the devices, by row. An operand whose values are not read has none.
struct Resident {
  FormPtr pattern;
  FormPtr values;
  const Type* type = nullptr;
  Shape shape = {};
  Index positions = 0;
};

// The arrays of a matrix on the host. It is compressed if it has offsets, and else a bitmap if it
// has flags.
template <class Byte, class Item>
struct HostArrays {
  Shape shape = {};
  Item* offsets = nullptr;
  Item* columns = nullptr;
  Byte* flags = nullptr;
  Byte* values = nullptr;
  bool is_iso = false;
};

using ArraysIn = HostArrays<const void, const uint32_t>;
using ArraysOut = HostArrays<void, uint32_t>;

// A block of rows, which lies on one device.
struct BlockFacts {
  Shape shape;
  Index positions;
  bool is_compressed;
  bool has_flags;
  bool is_iso;
};

// C<M> = accum(C, T), or the sum of all of A.
struct Job {
  enum class Kind {
    multiply,
    add,
    intersect,
    apply,
    apply_indexed,
    select,
    copy,
    fill,
    reduce,
    sum
  };

  struct Operand {
    const Resident* matrix;
    bool is_transposed;
  };

  Kind kind;
  std::optional<BinaryOp> binary = {};  // of a product, the multiply
  std::optional<BinaryOp> monoid = {};
  std::optional<BinaryOp> mirrored = {};  // the multiply of the transposed product
  std::optional<UnaryOp> unary = {};
  std::optional<IndexOp> indexed = {};
  bool gives_row = false;  // of a reduce

  // Of an index operator, or of a fill that has one.
  const void* scalar = nullptr;
  const Type* scalar_type = nullptr;

  const Type* type = nullptr;
  Shape shape = {};
  std::optional<BinaryOp> accum = {};
  bool is_structural = false;
  bool is_complemented = false;
  bool replaces = false;

  std::optional<Operand> A = {};
  std::optional<Operand> B = {};
  std::optional<Operand> mask = {};
  std::optional<Operand> old = {};
  bool may_overwrite = false;  // nothing else will read the old value
};

// What the module may ask of the library.
struct Host {
  void (*count)(Counter counter, uint64_t events) noexcept;
  void (*explain)(const char* format, ...);
  std::optional<double> (*forced)(Setting setting);

  // Drops the devices' copies of matrices that the host has too.
  void (*reclaim)();
};

// Whatever it cannot do, it says by throwing a std::exception with the reason. Nothing has changed
// then. Any thread may call it.
class Backend {
 public:
  // Throws unless it has the job's operators and these types. The operands are not looked at.
  virtual void check(const Job& job, const std::vector<const Type*>& types) = 0;

  virtual FormPtr upload_pattern(const ArraysIn& arrays) = 0;
  virtual FormPtr upload_values(const ArraysIn& arrays, const Type* type,
                                const DeviceForm& pattern) = 0;

  // Whether they are cut into blocks alike.
  virtual bool fit(const DeviceForm& pattern, const DeviceForm& values) = 0;

  virtual Resident run(const Job& job) = 0;

  // Says whether there is a sum.
  virtual bool sum(const Job& job, void* total) = 0;

  virtual Index entries(const Resident& A) = 0;
  virtual std::vector<BlockFacts> blocks(const Resident& A) = 0;
  virtual void download(const Resident& A, size_t block, const ArraysOut& arrays) = 0;
  virtual void wait() = 0;
  virtual void wind_down() noexcept = 0;

 protected:
  ~Backend() = default;
};

// What the module exports. Both functions throw if there is no device.
struct Module {
  int version;

  // A line for each device.
  std::vector<std::string> (*describe_devices)();

  // On the device of that number, or on the best ones. It is never closed.
  Backend& (*open)(const Host& host, std::optional<size_t> number);
};

inline constexpr char module_symbol[] = "tessera_device_module";

}  // namespace tessera::device
