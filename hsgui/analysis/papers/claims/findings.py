"""What our runs say of each claim: a count, a verdict, and whatever those rest on."""

import json
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from hsgui.analysis.papers.claims.catalogue import CLAIMS
from hsgui.analysis.papers.claims.claim import Claim
from hsgui.analysis.papers.claims.evidence import Case, Comparison, Evidence, Figure
from hsgui.analysis.papers.claims.from_tables import TableTest
from hsgui.analysis.papers.records import FOLDER
from hsgui.analysis.papers.tables import TABLES
from hsgui.support import files
from hsgui.support.numerals import counted

REPRODUCED = "reproduced"
PARTLY_REPRODUCED = "partly reproduced"
NOT_REPRODUCED = "not reproduced by us"
NO_VERDICT = "no verdict"
RULE = (
    "A claim is reproduced if we find it in at least 80% as many cases as the paper does, and partly reproduced from "
    "40%. A failure to reproduce may be our misreading."
)
_SHARE_FOR_REPRODUCED = 0.8
_SHARE_FOR_PARTLY = 0.4
_RECORD = FOLDER / "claims.json"


class Count(NamedTuple):
    """On how many cases a claim is supported."""

    ours: int
    paper: int  # all the cases, where the paper prints no numbers
    cases: int  # without those that are left out
    left_out: int


def count_of(evidence: Evidence) -> Count:
    cases = evidence.counted_cases
    return Count(
        ours=sum(1 for case in cases if case.ours.supports),
        paper=sum(1 for case in cases if case.printed is None or case.printed.supports),
        cases=len(cases),
        left_out=len(evidence.cases) - len(cases),
    )


def verdict_of(count: Count, needs_one_case: bool = False) -> str:
    needed = 1 if needs_one_case else max(count.paper, 1)
    if count.ours / needed >= _SHARE_FOR_REPRODUCED:
        return REPRODUCED
    if count.ours / needed >= _SHARE_FOR_PARTLY:
        return PARTLY_REPRODUCED
    return NOT_REPRODUCED


@dataclass(frozen=True)
class Finding:
    """A claim with the evidence of its test, and of its other tests by title."""

    claim: Claim
    evidence: Evidence
    other_evidence: dict[str, Evidence]

    @property
    def verdict(self) -> str:
        if self.claim.is_our_own:
            return NO_VERDICT
        return verdict_of(self.count(self.evidence), self.claim.needs_one_case)

    def count(self, evidence: Evidence) -> Count:
        """Count the cases of one of the claim's tests. Where the paper states its own count, that stands."""
        count = count_of(evidence)
        return count if self.claim.stated_count is None else count._replace(paper=self.claim.stated_count)

    def _count_in_words(self, evidence: Evidence, with_papers_total: bool) -> str:
        """Return a phrase such as "4 of 10 decided functions (paper: 9, and 14 of all 15)"."""
        count = self.count(evidence)
        unit = f"decided {self.claim.unit}" if count.left_out else self.claim.unit
        ours = f"{count.ours} of {counted(count.cases, unit)}"
        if not evidence.is_printed:
            return ours
        papers_total = sum(1 for case in evidence.cases if case.printed and case.printed.supports)
        if with_papers_total and papers_total > count.paper:
            return f"{ours} (paper: {count.paper}, and {papers_total} of all {len(evidence.cases)})"
        return f"{ours} (paper: {count.paper})"

    @property
    def counts_in_words(self) -> str:
        """The count that decides the verdict, and then those of the other tests."""
        sentences = [self._count_in_words(self.evidence, with_papers_total=True)]
        for title, evidence in self.other_evidence.items():
            sentences.append(f"{title}: {self._count_in_words(evidence, with_papers_total=False)}")
        return ". ".join(sentences)

    @property
    def rests_on(self) -> str:
        """Everything in the test that is ours and not the paper's."""
        parts = list(self.claim.rests_on)
        if instances := sum(case.own_instance for case in self.evidence.cases):
            noun = "instance" if instances == 1 else "instances"
            parts.append(f"our own {noun} in {counted(instances, self.claim.unit)}")
        if isinstance(self.claim.test, TableTest):
            table = TABLES[self.claim.test.tables[0]]
            if table.recorded_runs < table.runs:
                parts.append(f"{table.recorded_runs} runs, not {table.runs:,}")
        return "; ".join(parts)

    @property
    def in_full(self) -> str:
        """The claim, its place, its counts and what they rest on, in one line."""
        claim = self.claim
        statement = (
            f"Our own experiment: {claim.text}" if claim.is_our_own else f"Section {claim.section}: {claim.text}."
        )
        return f"{statement} We find it on {self.counts_in_words}. This rests on {self.rests_on}."


def tested(claim: Claim) -> Finding:
    """Put a claim to its tests. Those of tables read the recorded runs, and the others make their own."""
    return Finding(claim, claim.test(), {title: test() for title, test in claim.other_tests.items()})


def record_findings() -> None:
    """Test every claim, and store the evidence, one claim to a line, so that the app shows it at once."""
    lines = []
    for finding in map(tested, CLAIMS):
        stored = json.dumps([finding.evidence, finding.other_evidence], ensure_ascii=False)
        lines.append(f"{json.dumps(finding.claim.name)}: {stored}")
    files.write_text(_RECORD, "{\n" + ",\n".join(lines) + "\n}\n")


@cache
def recorded_findings() -> tuple[Finding, ...]:
    """Return the stored finding of every claim, in the catalogue's order."""
    stored = json.loads(_RECORD.read_bytes())
    findings = []
    for claim in CLAIMS:
        evidence, others = stored[claim.name]
        other_evidence = {title: _read_evidence(each) for title, each in others.items()}
        findings.append(Finding(claim, _read_evidence(evidence), other_evidence))
    return tuple(findings)


def _read_evidence(stored: list[Any]) -> Evidence:
    favoured, rival, cases = stored
    return Evidence(favoured, rival, tuple(map(_read_case, cases)))


def _read_case(stored: list[Any]) -> Case:
    name, ours, printed, own_instance = stored
    return Case(name, _read_comparison(ours), None if printed is None else _read_comparison(printed), own_instance)


def _read_comparison(stored: list[Any]) -> Comparison:
    favoured, rival, supports = stored
    return Comparison(Figure(*favoured), Figure(*rival), supports)
