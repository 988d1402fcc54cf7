"""What is measured: each group's cases, inputs and targets."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import cycle
from typing import Literal

REAL_MATRICES = (
    "soc-Slashdot0902",
    "ca-AstroPh",
    "cnr-2000",
    "road-NY",
    "memplus",
    "G3_circuit",
    "bcsstk16",
    "pubmed",
)
REAL_DIRECTED = ("cnr-2000", "soc-Slashdot0902")

WITH_DERIVED_FORMS = 1.5


@dataclass(frozen=True)
class Input:
    """A generator's recipe or a real matrix's name, and what is done to its edges."""

    source: str
    shape: Literal["symmetric", "stored", "thinned"] = "symmetric"

    @property
    def generated(self) -> bool:
        return ":" in self.source

    @property
    def directed(self) -> bool:
        return self.shape != "symmetric"

    @property
    def name(self) -> str:
        return self.source.replace(":", "") + ("-directed" if self.directed else "")


@dataclass(frozen=True)
class Targets:
    """Geometric means of the peer's time over ours, and the most memory over the peer's."""

    best: float
    first: float = 1.0
    memory: float = 1.0
    mkl: float | None = None
    noise: float = 1.0  # a case is a loss only if it takes this many times as long


@dataclass(frozen=True)
class Section:
    """Jobs of one group that have their targets together."""

    group: str
    title: str
    targets: Targets
    against_blocking: bool = False  # the peer is Tessera itself, in blocking mode
    wide_by: str = ""  # the setting that stands for 64-bit offsets; the peer is Tessera without


@dataclass(frozen=True)
class Job:
    """One case on one input."""

    section: Section
    case: str
    input: Input

    @property
    def name(self) -> str:
        return f"{self.section.group}/{self.input.name}/{self.case}"

    @property
    def runs_on_mkl(self) -> bool:
        return self.section.targets.mkl is not None and not self.case.startswith(
            ("sddmm", "general")
        )


def jobs(section: Section, cases: Iterable[str], inputs: Iterable[Input]) -> list[Job]:
    return [Job(section, case, graph) for graph in inputs for case in cases]


def symmetric(*sources: str) -> list[Input]:
    return [Input(source) for source in sources]


def directed(*sources: str) -> list[Input]:
    return [Input(source, "thinned" if ":" in source else "stored") for source in sources]


def masked_jobs() -> list[Job]:
    recipes = ("rmat:16", "road:1500", "mesh:30", "circuit:200000")
    cases = ("product", "support", "triangles")
    return [
        *jobs(
            Section("masked", "symmetric inputs", Targets(9.0, first=6.0)),
            cases,
            symmetric(*recipes, *REAL_MATRICES),
        ),
        *jobs(
            Section("masked", "directed inputs", Targets(2.5)),
            cases,
            directed(*recipes, *REAL_DIRECTED),
        ),
    ]


def spmv_jobs() -> list[Job]:
    recipes = ("rmat:20", "uniform:20", "road:1500", "mesh:36", "circuit:200000")
    inputs = symmetric(*recipes, *REAL_MATRICES)
    few = directed("rmat:20", "road:1500", *REAL_DIRECTED)

    def section(title: str, best: float) -> Section:
        return Section("spmv", title, Targets(best, 1.5, WITH_DERIVED_FORMS, mkl=1.0))

    return [
        *jobs(section("whole weights", 2.8), ["whole"], inputs),
        *jobs(section("64-bit weights", 2.0), ["wide"], inputs),
        *jobs(section("directed inputs", 2.0), ["whole", "wide"], few),
        *jobs(
            Section("single", "one product", Targets(1.0, memory=WITH_DERIVED_FORMS)),
            ["wide", "vxm"],
            inputs,
        ),
    ]


def spmm_jobs() -> list[Job]:
    recipes = ("rmat:18", "road:700", "mesh:30")
    cases = ("fp64x16", "fp32x64", "sddmmx64")
    widths = [f"{kind}x{width}" for kind in ("fp32", "fp64") for width in (16, 32, 64, 128, 256)]

    def section(group: str, title: str, best: float, mkl: float) -> Section:
        return Section(group, title, Targets(best, memory=WITH_DERIVED_FORMS, mkl=mkl))

    fused = Section("fused", "against blocking mode", Targets(1.0), against_blocking=True)
    return [
        *jobs(section("spmm", "symmetric inputs", 4.0, 1.2), cases, symmetric(*recipes)),
        *jobs(section("spmm", "directed inputs", 1.0, 1.0), cases, directed(*recipes)),
        *jobs(section("widths", "with blocks", 1.0, 1.0), widths, symmetric("mesh:30", "bcsstk16")),
        *jobs(
            section("widths", "real matrices", 1.0, 1.0),
            ["fp64x16", "fp32x64"],
            symmetric(*(name for name in REAL_MATRICES if name != "bcsstk16")),
        ),
        *jobs(fused, ["fusedx64"], symmetric(*recipes)),
    ]


def product_jobs() -> list[Job]:
    """bench/worker/product_shapes.cpp and products.cpp describe the cases."""
    shapes = (
        "layer layer_t narrow sampled square support probe sddmm gemm gemv gevm rows columns "
        "permute pick degrees outer cross search4 search32 seeds32 spmv spmspv"
    ).split()
    readers = "added total rows columns relu rare lower trace abs".split()

    layers = Section("layers", "an SpMM and its reader", Targets(3.0, 2.0, WITH_DERIVED_FORMS))
    products = Section("products", "of each shape", Targets(1.0, memory=WITH_DERIVED_FORMS))
    pairs = Section(
        "readers",
        "against blocking mode",
        Targets(1.0, memory=1.1, noise=1.05),
        against_blocking=True,
    )
    return [
        *jobs(
            layers,
            [f"layer+{reader}" for reader in ("total", "rows", "columns", "relu")],
            symmetric("rmat:18", "road:700", "mesh:30", "soc-Slashdot0902", "pubmed"),
        ),
        *jobs(
            products, shapes, symmetric("ca-AstroPh", "road-NY", "memplus", "bcsstk16", "pubmed")
        ),
        *jobs(
            pairs,
            [f"{shape}+{reader}" for shape in shapes for reader in readers],
            symmetric("ca-AstroPh", "road-NY"),
        ),
    ]


def graph_jobs() -> list[Job]:
    def on(title: str, inputs: Callable[..., list[Input]]) -> list[Job]:
        section = Section("graphs", title, Targets(4.5, 3.2, WITH_DERIVED_FORMS))
        return [
            *jobs(section, ["bfs", "pagerank"], inputs("rmat:20", "road:1500", "mesh:36")),
            *jobs(section, ["distances"], inputs("rmat:18", "road:400")),
        ]

    return on("symmetric inputs", symmetric) + on("directed inputs", directed)


def in_both_shapes(group: str, targets: Targets, cases: list[str], *recipes: str) -> list[Job]:
    return [
        *jobs(Section(group, "symmetric inputs", targets), cases, symmetric(*recipes)),
        *jobs(Section(group, "directed inputs", targets), cases, directed(*recipes)),
    ]


def changing_jobs() -> list[Job]:
    """bench/worker/writes.cpp, small.cpp and database.cpp describe the cases."""
    writes = "load load_iso insert update remove accumulate add blocks rows grow ask".split()
    loops = "add mult axpy select masked sum".split()
    steps = "load short long delete walk traverse save".split()

    small = Section("small", "loops, and two readers", Targets(3.0, memory=WITH_DERIVED_FORMS))
    database = Section("database", "delta matrices", Targets(2.0, memory=WITH_DERIVED_FORMS))
    return [
        *jobs(
            Section("writes", "then a wait", Targets(1.5)),
            writes,
            symmetric("uniform:13", "uniform:16", "uniform:19", "rmat:17"),
        ),
        *jobs(small, [*loops, *(f"full_{loop}" for loop in loops)], symmetric("road:100")),
        *jobs(small, ["elements", "rows", "hops"], symmetric("uniform:16", "road:700")),
        *jobs(database, steps, directed("rmat:16", "road:700", "soc-Slashdot0902")),
    ]


def in_turn(section: Section, cases: Iterable[str], inputs: list[Input]) -> list[Job]:
    """Each case on just one input, where there are too many for all."""
    return [Job(section, case, graph) for case, graph in zip(cases, cycle(inputs))]


FOR_VECTORS = symmetric("rmat:17", "road:700", "mesh:20")
FOR_SQUARES = symmetric("rmat:12", "road:700", "mesh:12")


def semiring_jobs() -> list[Job]:
    """bench/worker/semirings.cpp describes the cases."""
    numeric = (
        "plus_times plus_min min_plus min_times min_first min_second min_max "
        "max_plus max_times max_first max_second max_min"
    ).split()
    types = "int8 uint8 int16 uint16 int32 uint32 int64 uint64 fp32 fp64".split()
    semirings = [f"{name}.{kind}" for name in numeric for kind in types]
    semirings += [f"{name}.bool" for name in ("lor_land", "land_lor", "lxor_land", "lxnor_lor")]

    mixed = [f"plus_times.fp64.{kind}" for kind in ("bool", "int8", "int32", "int64", "fp32")]
    mixed += ["plus_times.fp32.iso", "min_plus.int64.int32", "min_plus.fp64.iso"]

    def section(title: str) -> Section:
        return Section("semirings", title, Targets(2.0, memory=WITH_DERIVED_FORMS))

    return [
        *in_turn(section("mxv"), (f"mxv.{name}" for name in semirings), FOR_VECTORS),
        *in_turn(section("mxm"), (f"mxm.{name}" for name in semirings), FOR_SQUARES),
        *in_turn(section("mixed types"), (f"mxv.{name}" for name in mixed), FOR_VECTORS),
        *in_turn(section("mixed types"), (f"mxm.{name}" for name in mixed), FOR_SQUARES),
    ]


def users_jobs(group: str, title: str, least: float) -> list[Job]:
    """bench/worker/users.cpp describes the cases."""
    section = Section(group, title, Targets(1.5, memory=WITH_DERIVED_FORMS, noise=1 / least))
    algebras = "nearest dual path block2 block3 distance complex".split()

    def of(forms: str, inputs: list[Input]) -> list[Job]:
        cases = (f"{form}.{algebra}" for form in forms.split() for algebra in algebras)
        return in_turn(section, cases, inputs)

    return of("mxv vxm spmm add mult apply reduce", FOR_VECTORS) + of("mxm masked", FOR_SQUARES)


def huge_jobs() -> list[Job]:
    """bench/worker/huge.cpp describes the cases."""
    huge = Section("huge", "scattered over 2^48", Targets(4.0, 3.0, WITH_DERIVED_FORMS))
    cases = ["product", "triangles", "bfs", "build", "transpose", "select"]
    flat = symmetric("road:400", "mesh:20")

    # Each runs as the planner would have it past 2^31 entries.
    targets = Targets(0.87, 0.87, 2, noise=1.15)
    slabs = Section("offsets", "in three slabs", targets, wide_by="slab_entries")
    offsets = Section("offsets", "on 64-bit offsets", targets, wide_by="offset_bits")
    widened = Section("offsets", "on 64-bit indices", targets, wide_by="index_bits")
    return [
        *jobs(huge, cases, [*directed("rmat:17"), *flat, *symmetric("soc-Slashdot0902")]),
        *jobs(huge, ["square"], [*directed("rmat:14"), *flat, *symmetric("pubmed")]),
        *jobs(slabs, ["wide", "vxm", "fp32x64"], symmetric("rmat:17", "road:700", "mesh:30")),
        *jobs(offsets, ["square", "general"], symmetric("rmat:14", "road:700", "mesh:20")),
        *jobs(widened, ["product"], symmetric("rmat:14", "road:700", "mesh:20")),
    ]


def large_jobs() -> list[Job]:
    section = Section("large", "far beyond the cache", Targets(7.0, 5.0, WITH_DERIVED_FORMS))
    return [
        *jobs(section, ["triangles"], symmetric("rmat:19")),
        *jobs(section, ["whole", "pagerank", "bfs"], symmetric("rmat:22")),
        *jobs(section, ["pagerank", "bfs"], directed("rmat:22")),
    ]


def lagraph_jobs() -> list[Job]:
    def section(title: str) -> Section:
        return Section("lagraph", title, Targets(3.0, memory=WITH_DERIVED_FORMS))

    real = ("soc-Slashdot0902", "cnr-2000", "road-NY")
    return [
        *jobs(
            section("its core algorithms"),
            ["bfs", "pagerank", "components", "sssp", "triangles", "between"],
            symmetric("rmat:19", *real, "G3_circuit"),
        ),
        *jobs(
            section("its experimental ones"),
            ["ktruss", "kcore", "mis", "centrality", "lcc", "scc", "lacc"],
            symmetric("rmat:16", "soc-Slashdot0902", "road-NY"),
        ),
    ]


def python_jobs() -> list[Job]:
    """bench/workloads/ describes the cases."""
    targets = Targets(3.0, memory=WITH_DERIVED_FORMS, noise=1 / 0.9)
    cases_by_input = {
        "soc-Slashdot0902": "pagerank hits clustering truss louvain label_propagation path_query "
        "numba_operators aggregators selectk slicing pickles",
        "cnr-2000": "eigenvector operators fastsv jaccard traffic records scan sort round_trips",
        "road-NY": "katz squares bellman_ford multi_source_bfs closure conjugate_gradients",
        "ca-AstroPh": "floyd_warshall",
        "pubmed": "sparse_dnn gcn tiny_loops process_pool",
    }
    return [
        job
        for source, cases in cases_by_input.items()
        for job in jobs(
            Section("python", "whole workloads", targets), cases.split(), [Input(source)]
        )
    ]


ALL_JOBS = (
    *masked_jobs(),
    *in_both_shapes(
        "spgemm",
        Targets(3.2, 3.0, mkl=1.0),
        ["square", "general"],
        "rmat:14",
        "uniform:16",
        "road:1500",
        "mesh:20",
    ),
    *spmv_jobs(),
    *semiring_jobs(),
    *users_jobs("users", "with compilers", 0.9),
    *users_jobs("uncompiled", "the same with compilers off", 1.0),
    *spmm_jobs(),
    *product_jobs(),
    *graph_jobs(),
    *in_both_shapes(
        "rest",
        Targets(4.0, 3.5),
        ["build", "transpose", "add", "select", "extract"],
        "rmat:19",
        "road:1500",
    ),
    *in_both_shapes("latency", Targets(30.0), ["writes", "hops"], "rmat:17", "road:700"),
    *changing_jobs(),
    *huge_jobs(),
    *large_jobs(),
    *lagraph_jobs(),
    *python_jobs(),
)
