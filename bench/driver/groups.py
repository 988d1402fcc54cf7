"""What is measured: each group's cases, inputs and targets."""

from dataclasses import dataclass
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
    """Geometric means of the peer's time over ours."""

    best: float
    first: float


@dataclass(frozen=True)
class Group:
    name: str
    cases: tuple[str, ...]
    inputs: tuple[Input, ...]
    symmetric_targets: Targets
    directed_targets: Targets


@dataclass(frozen=True)
class Job:
    """One case on one input."""

    group: Group
    case: str
    input: Input

    @property
    def name(self) -> str:
        return f"{self.group.name}/{self.input.name}/{self.case}"


MASKED_RECIPES = ("rmat:16", "road:1500", "mesh:30", "circuit:200000")

GROUPS = (
    Group(
        name="masked",
        cases=("product", "support", "triangles"),
        inputs=(
            *(Input(source) for source in MASKED_RECIPES + REAL_MATRICES),
            *(Input(recipe, "thinned") for recipe in MASKED_RECIPES),
            Input("cnr-2000", "stored"),
            Input("soc-Slashdot0902", "stored"),
        ),
        symmetric_targets=Targets(best=4.0, first=2.5),
        directed_targets=Targets(best=2.5, first=1.0),
    ),
)

ALL_JOBS = tuple(
    Job(group, case, graph) for group in GROUPS for graph in group.inputs for case in group.cases
)
