"""Which tables can be run again. Menus and the command line read this, so it imports nothing heavy."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    runs: int  # the paper's
    quick_runs: int
    by_generations: bool = False
    recorded_runs: int = 10

    @property
    def paper(self) -> str:
        return self.name.partition("-")[0]


PAPERS = {
    "das": "Das et al. (2011)",
    "lin": "Lin and Xing",
    "tuo": "Tuo et al. (2013)",
    "wang": "Wang and Guo (2013)",
    "gao": "Gao et al. (2009)",
}
PROPOSED = "EHS", "HS/BA"  # these come first among their many rivals
WANG_SWEEPS = {
    5: ("loudness", "A"),
    7: ("pulse_rate", "r"),
    9: ("hmcr", "HMCR"),
    11: ("par", "PAR"),
}  # bests; means follow
TABLES = {
    table.name: table
    for table in (
        Table("das-2", "Das, Table II: final errors", 50, 2),
        Table("das-3", "Das, Table III: success and speed", 50, 2),
        Table("das-4", "Das, Table IV: constrained problems", 100, 20, recorded_runs=30),
        Table("lin-3", "Lin, Table 3: 30 variables", 30, 10, recorded_runs=30),
        Table("lin-4", "Lin, Table 4: 100 variables", 30, 10, recorded_runs=30),
        Table("tuo-5", "Tuo, Table 5: 50 variables", 30, 10),
        Table("tuo-6", "Tuo, Table 6: 100 variables", 30, 5),
        Table("tuo-7", "Tuo, Table 7: 200 variables", 30, 2),
        Table("tuo-8", "Tuo, Table 8: success and speed", 30, 1),
        Table("tuo-9", "Tuo, Table 9: Table 8, averaged", 30, 1),
        Table("tuo-10", "Tuo, Table 10: the memory’s size", 30, 5),
        Table("wang-3", "Wang, Table 3: normalised means", 100, 20, True, 100),
        Table("wang-4", "Wang, Table 4: normalised bests", 100, 20, True, 100),
        *(
            Table(f"wang-{first + later}", f"Wang, Table {first + later}: {kind} against {label}", 100, 10, True, 20)
            for first, (_, label) in WANG_SWEEPS.items()
            for later, kind in enumerate(("bests", "means"))
        ),
        Table("gao-1", "Gao, Table 1: HS against HS-DE", 1000, 50, recorded_runs=100),
    )
}
