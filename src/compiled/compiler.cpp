#include "compiled/compiler.hpp"

#include <dlfcn.h>
#include <sys/utsname.h>

#include <array>
#include <cstring>
#include <fstream>

#include "compiled/options.hpp"
#include "runtime/counters.hpp"
#include "runtime/isa.hpp"
#include "runtime/os/kernel_cache.hpp"
#include "runtime/os/programs.hpp"

namespace tessera {
namespace {

namespace fs = std::filesystem;

// These follow the user's flags. Contraction would change the bits, a call of an undeclared
// function would be taken to give an int, and an operator may have its own idea of a value's type.
constexpr const char* needed_flags =
    "-shared -fPIC -fvisibility=hidden -ffp-contract=off -fno-strict-aliasing "
    "-Werror=implicit-function-declaration";

void append(Words& words, const char* given, const char* usual = "") {
  for (std::string& word : split_words(given != nullptr ? given : usual))
    words.push_back(std::move(word));
}

// The command, without its files.
struct Command {
  explicit Command(Vectors vectors) {
    const CompilerOptions& options = compiler_options;
    append(compile, options.name, "cc");
    if (!compile.empty()) program = find_program(compile[0]);

    const bool has_avx2 = active_isa() == Isa::avx2 || active_isa() == Isa::avx512;
    if (vectors == Vectors::widest && has_avx2) append(compile, "-mavx2 -mbmi -mbmi2");
    append(compile, options.flags, "-O3 -fwrapv -fno-math-errno");
    append(compile, needed_flags);

    append(link, options.linker_flags);
    append(link, options.libraries);
    append(link, "-lm");
  }

  // All that decides the code, apart from the headers that it includes.
  std::string key_for(const std::string& source) const {
    std::error_code ignored;
    const fs::path file = fs::canonical(program.value_or(""), ignored);
    std::string key = file.string() + '\n' + std::to_string(fs::file_size(file, ignored)) + ' ' +
                      std::to_string(fs::last_write_time(file, ignored).time_since_epoch().count());
    for (const Words* words : {&compile, &link}) {
      for (const std::string& word : *words) key += '\n' + word;
    }

    // Machines may share a home folder.
    utsname host = {};
    uname(&host);
    if (key.find("=native") != std::string::npos) key += host.nodename;
    return key + '\n' + host.machine + '\n' + source;
  }

  std::optional<fs::path> program;
  Words compile;
  Words link;
};

KernelCache cache() {
  const char* given = compiler_options.cache_path;
  return given != nullptr ? KernelCache(fs::path(given) / "tessera") : KernelCache();
}

std::string loss_key(const std::string& source) {
  return "lost without " + digest_of(source);
}

// The cache may be read-only, and code may not be run from the system's temporary folder.
std::array<fs::path, 2> places_to_work() {
  const char* temporary = secure_getenv("TMPDIR");
  fs::path shared = temporary != nullptr && *temporary != '\0' ? temporary : "/tmp";
  return {cache().private_folder(), std::move(shared)};
}

bool write_file(const fs::path& file, const std::string& bytes,
                std::ios::openmode mode = std::ios::out) {
  std::ofstream out(file, std::ios::binary | mode);
  out << bytes;
  out.close();
  return out.good();
}

// A copy is loaded, so that nothing that happens to the cache can change running code.
Loaded load(const std::string& library) {
  Loaded loaded{.failure = "there is no folder to load its code from"};
  for (const fs::path& place : places_to_work()) {
    const TemporaryFolder folder(place);
    const fs::path file = folder.path() / (digest_of(library) + ".so");
    if (folder.path().empty() || !write_file(file, library)) continue;

    void* handle = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
    loaded.exported = handle != nullptr ? dlsym(handle, "gb_exported") : nullptr;
    if (loaded.exported != nullptr) break;

    const char* cause = dlerror();
    loaded.failure = std::string("its code does not load: ") + (cause != nullptr ? cause : "");
  }
  return loaded;
}

// What the cache holds starts with a line for each of the user's own headers, which has the digest
// of its content and its path. An empty line ends them.
std::string list_headers(const std::string& make_rule, const fs::path& own_folder) {
  std::string lines;
  for (const std::string& word : split_words(make_rule)) {
    std::error_code ignored;
    if (word.starts_with(own_folder.string()) || !fs::is_regular_file(word, ignored)) continue;
    lines += digest_of(content_of(word)) + word + '\n';
  }
  return lines + '\n';
}

// Empty if one of those has changed.
std::string library_in(std::string_view entry) {
  const size_t digest = digest_of({}).size();
  for (size_t end = entry.find('\n'); end != std::string::npos; end = entry.find('\n')) {
    const std::string_view line = entry.substr(0, end);
    entry.remove_prefix(end + 1);
    if (line.empty()) return std::string(entry);
    if (line.size() < digest || !line.starts_with(digest_of(content_of(line.substr(digest)))))
      break;
  }
  return {};
}

std::string first_error(const std::string& output) {
  const size_t start = std::min(output.find("error"), output.find("undefined reference"));
  const std::string rest = output.substr(start != std::string::npos ? start : 0);
  return rest.substr(0, rest.find('\n'));
}

Loaded compile_in(const fs::path& folder, const Command& command, const std::string& source) {
  Words words = command.compile;
  const std::string files[] = {
      "-MMD", "-MF", folder / "headers", "-o", folder / "kernel.so", folder / "kernel.c"};
  words.insert(words.end(), std::begin(files), std::end(files));
  words.insert(words.end(), command.link.begin(), command.link.end());

  const bool has_run = run_program(*command.program, words, folder / "output");
  const std::string library = has_run ? content_of(folder / "kernel.so") : std::string();
  if (library.empty()) {
    const std::string output = content_of(folder / "output");
    if (const char* log = compiler_options.error_log) write_file(log, output, std::ios::app);
    return {.failure = command.compile[0] + " could not compile its text: " + first_error(output)};
  }

  count(Counter::kernels_compiled);
  Loaded loaded = load(library);
  if (loaded.exported != nullptr) {
    cache().save(command.key_for(source),
                 list_headers(content_of(folder / "headers"), folder) + library);
  }
  return loaded;
}

}  // namespace

Loaded load_from_cache(const std::string& source, Vectors vectors) {
  const std::string library = library_in(cache().load(Command(vectors).key_for(source)));
  if (library.empty()) return {.failure = "it is not in the cache"};

  Loaded loaded = load(library);
  count(Counter::kernels_loaded, loaded.exported != nullptr);
  return loaded;
}

double recorded_loss(const std::string& source) {
  const std::string bytes = cache().load(loss_key(source));
  double nanoseconds = 0;
  if (bytes.size() == sizeof nanoseconds) std::memcpy(&nanoseconds, bytes.data(), bytes.size());
  return nanoseconds;
}

void record_loss(const std::string& source, double nanoseconds) {
  cache().save(loss_key(source), {reinterpret_cast<const char*>(&nanoseconds), sizeof nanoseconds});
}

Loaded compile_and_load(const std::string& source, Vectors vectors) {
  const Command command(vectors);
  if (!command.program) {
    const char* name = compiler_options.name;
    return {.failure = std::string("there is no C compiler named \"") + (name ? name : "cc") + '"'};
  }

  for (const fs::path& place : places_to_work()) {
    const TemporaryFolder folder(place);
    if (!folder.path().empty() && write_file(folder.path() / "kernel.c", source))
      return compile_in(folder.path(), command, source);
  }
  return {.failure = "there is no folder to compile its text in"};
}

}  // namespace tessera
