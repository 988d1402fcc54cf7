// Any bytes are refused as a file, with its name, or give a graph that survives being written.

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <sstream>

#include "fuzz/harness.hpp"

namespace fuzz {
namespace {

// The first byte of an input picks one.
constexpr const char* options[] = {"",
                                   "header=yes",
                                   "header=no repeats=sum",
                                   "names=text repeats=min",
                                   "columns=2,1 repeats=max",
                                   "columns=1,1,3",
                                   nullptr};  // for tessera_read

// The most that gzip, or a blob's own compression, can honestly expand.
constexpr size_t gzip_expansion = 1032;
constexpr size_t blob_expansion = 32768;

class FileInMemory {
 public:
  const char* path() const { return path_.c_str(); }

  void write(std::string_view bytes) const {
    check(std::ofstream(path_).write(bytes.data(), bytes.size()).flush().good(), "it is written");
  }

  std::string read() const { return (std::ostringstream() << std::ifstream(path_).rdbuf()).str(); }

 private:
  std::string path_ = "/proc/self/fd/" + std::to_string(memfd_create("fuzz", 0));
};

void check_names(GrB_Matrix A, tessera_Names names) {
  GrB_Index n = 0;
  check(GrB_Matrix_nrows(&n, A) == GrB_SUCCESS, "the matrix has rows");

  for (GrB_Index vertex = 0; vertex < std::min<GrB_Index>(n, 64); ++vertex) {
    const char* name = nullptr;
    GrB_Index found = 0;
    check(tessera_vertex_name(&name, names, vertex) == GrB_SUCCESS, "each vertex has a name");
    check(tessera_find_vertex(&found, names, name) == GrB_SUCCESS && found == vertex,
          "each vertex is found by its name");
  }
}

void check_round_trip(GrB_Matrix A, const FileInMemory& file) {
  GrB_Index entries = 0;
  check(GrB_Matrix_nvals(&entries, A) == GrB_SUCCESS, "the matrix has a count");
  if (entries > 4096) return;

  expect_memory_for(entries * 128);
  check(tessera_write(A, file.path()) == GrB_SUCCESS, "the matrix is written");
  const std::string written = file.read();

  GrB_Matrix B = nullptr;
  check(tessera_read(&B, file.path()) == GrB_SUCCESS, "our own file is read");
  check(tessera_write(B, file.path()) == GrB_SUCCESS, "the copy is written");
  check(file.read() == written, "a round trip changes nothing");
  GrB_Matrix_free(&B);
}

}  // namespace

std::vector<std::string> seeds() {
  using namespace std::string_literals;
  const std::string banner = "%%MatrixMarket matrix ";
  const std::string texts[] = {
      banner + "coordinate real general\n% a note\n3 4 2\n1 2 1.0D+00\n3 4 -inf\n",
      banner + "coordinate pattern symmetric\r\n3 3 2\r\n2 1\r\n3 3",
      banner + "coordinate integer skew-symmetric\n%%GraphBLAS type int8_t\n2 2 1\n2 1 -7\n",
      banner + "array complex hermitian\n2 2\n1 0\n2 3\n4 0\n",
      "# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t1000000\n7\t0\n",
      "\xEF\xBB\xBFsep=;\nRoads\nfrom;to;Length (km)\n\"Oslo; \"\"S\"\"\";K\xC3\xB6ln;1,5\n",
      ",source,target,weight\n0,ann,007,2\n1,ann,007,3\n",
      "1 2 {}\r2 3 {} # last\r\x1A",
      "\xFF\xFE"
      "1\0 \0"
      "2\0\n\0"s,
      "\x1F\x8B\x08\0\0\0\0\0\0\3\x33\x54\x30\xE2\2\0\x57\xBB\x3B\x5C\4\0\0\0"s};

  std::vector<std::string> inputs;
  for (const std::string& text : texts) {
    for (const char choice : {0, 2, 6}) inputs.push_back(choice + text);
  }
  return inputs;
}

void run(std::string_view input) {
  if (input.empty()) return;
  const char* chosen = options[static_cast<uint8_t>(input[0]) % std::size(options)];
  input.remove_prefix(1);

  static const FileInMemory file;
  file.write(input);
  const bool may_be_blob = input.substr(0, 8).ends_with(std::string_view("\0\0", 2));
  expect_memory_for(input.size() * (may_be_blob                     ? blob_expansion
                                    : input.starts_with("\x1F\x8B") ? gzip_expansion
                                                                    : 1));

  GrB_Matrix A = nullptr;
  tessera_Names names = nullptr;
  const GrB_Info info = chosen != nullptr ? tessera_read_graph(&A, &names, file.path(), chosen)
                                          : tessera_read(&A, file.path());
  if (info != GrB_SUCCESS) {
    check(A == nullptr && names == nullptr, "a refusal gives nothing");
    if (info == GrB_OUT_OF_MEMORY) return;

    check(info == GrB_INVALID_VALUE, "a refusal has the documented code");
    check(std::strstr(tessera_last_error(), file.path()) != nullptr, "a refusal names the file");
    return;
  }

  if (names != nullptr) check_names(A, names);
  check_round_trip(A, file);
  tessera_free_names(&names);
  GrB_Matrix_free(&A);
}

}  // namespace fuzz
