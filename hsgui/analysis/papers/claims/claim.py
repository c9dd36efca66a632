"""One claim of a paper: where it is made, how we test it, and what in that test is ours."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hsgui.analysis.papers.claims.from_tables import TableTest
from hsgui.analysis.papers.claims.trials import Trial
from hsgui.analysis.papers.tables import PAPERS

Test = TableTest | Trial


@dataclass(frozen=True)
class Claim:
    """A statement that our runs can test. One with no `section` is our own experiment, and gets no verdict."""

    name: str  # its key in the records, which begins with the paper's
    section: str
    text: str  # no more than the paper says
    test: Test
    method: str  # what the figures are, and what counts as support
    source: str  # the table or figure that shows the rest
    rests_on: tuple[str, ...] = ()  # our readings and rivals; fewer runs and our instances are added from the test
    unit: str = "function"  # what one of its cases is
    question: str = "As claimed?"  # what is asked of each case
    stated_count: int | None = None  # the paper's own count, where its table gives another
    needs_one_case: bool = False  # it says only that something can happen
    other_tests: Mapping[str, Test] = field(default_factory=dict)  # by title; they do not decide the verdict

    @property
    def paper(self) -> str:
        return self.name.partition("-")[0]

    @property
    def is_our_own(self) -> bool:
        return not self.section

    @property
    def heading(self) -> str:
        """The title under which it is listed."""
        return "Our own experiment, which no paper claims" if self.is_our_own else PAPERS[self.paper]
