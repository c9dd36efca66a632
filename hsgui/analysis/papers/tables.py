"""Which tables can be run again. Menus and the command line read this, so it imports nothing heavy."""

from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class Exhibit:
    """A table or a figure of one of the papers."""

    name: str  # it begins with the paper's key: "das-2"
    label: str  # as in the paper: "Table II"
    topic: str  # "final errors"

    @property
    def paper(self) -> str:
        return self.name.partition("-")[0]

    @property
    def reference(self) -> str:
        """The paper and the label, such as "Das, Table II"."""
        return f"{self.paper.title()}, {self.label}"

    @property
    def title(self) -> str:
        return f"{self.reference}: {self.topic}"


@dataclass(frozen=True)
class Table(Exhibit):
    """A table of one of the papers, and how many runs to make for each of its cells."""

    runs: int  # as in the paper
    quick_runs: int  # in quick mode
    by_generations: bool = False  # the paper gives its algorithms equal generations, and so unequal evaluations
    recorded_runs: int = 10  # in the records that come with the app


class WangSweep(NamedTuple):
    """What one of Wang's Tables 5 to 12 shows: a statistic of HS/BA, against one of its parameters."""

    parameter: str
    label: str  # the paper's name for the parameter
    statistic: str


PAPERS = {
    "das": "Das et al. (2011)",
    "lin": "Lin and Xing",
    "tuo": "Tuo et al. (2013)",
    "wang": "Wang and Guo (2013)",
    "gao": "Gao et al. (2009)",
}
PROPOSED = ("EHS", "HS/BA")  # algorithms that their papers propose, which are shown ahead of their many rivals
WANG_SWEEPS = {  # by the table's number
    5: WangSweep("loudness", "A", "best"),
    6: WangSweep("loudness", "A", "mean"),
    7: WangSweep("pulse_rate", "r", "best"),
    8: WangSweep("pulse_rate", "r", "mean"),
    9: WangSweep("hmcr", "HMCR", "best"),
    10: WangSweep("hmcr", "HMCR", "mean"),
    11: WangSweep("par", "PAR", "best"),
    12: WangSweep("par", "PAR", "mean"),
}


def _wang_table(number: int, topic: str, quick_runs: int, recorded_runs: int) -> Table:
    return Table(
        f"wang-{number}",
        f"Table {number}",
        topic,
        runs=100,
        quick_runs=quick_runs,
        by_generations=True,
        recorded_runs=recorded_runs,
    )


TABLES = {
    table.name: table
    for table in (
        Table("das-2", "Table II", "final errors", runs=50, quick_runs=2),
        Table("das-3", "Table III", "success and speed", runs=50, quick_runs=2),
        Table("das-4", "Table IV", "constrained problems", runs=100, quick_runs=20, recorded_runs=30),
        Table("lin-3", "Table 3", "30 variables", runs=30, quick_runs=10, recorded_runs=30),
        Table("lin-4", "Table 4", "100 variables", runs=30, quick_runs=10, recorded_runs=30),
        Table("tuo-5", "Table 5", "50 variables", runs=30, quick_runs=10),
        Table("tuo-6", "Table 6", "100 variables", runs=30, quick_runs=5),
        Table("tuo-7", "Table 7", "200 variables", runs=30, quick_runs=2),
        Table("tuo-8", "Table 8", "success and speed", runs=30, quick_runs=1),
        Table("tuo-9", "Table 9", "Table 8, averaged", runs=30, quick_runs=1),
        Table("tuo-10", "Table 10", "the memory’s size", runs=30, quick_runs=5),
        _wang_table(3, "normalised means", quick_runs=20, recorded_runs=100),
        _wang_table(4, "normalised bests", quick_runs=20, recorded_runs=100),
        *(
            _wang_table(number, f"{sweep.statistic}s against {sweep.label}", quick_runs=10, recorded_runs=20)
            for number, sweep in WANG_SWEEPS.items()
        ),
        Table("gao-1", "Table 1", "HS against HS-DE", runs=1000, quick_runs=50, recorded_runs=100),
    )
}
