"""Regenerate resources/records: `.venv/bin/python packaging/record.py [PAPER ...]`.

All five papers take about 90 minutes of processor time. Stopped, it goes on from where it was.
"""

import sys
import time

from hsgui.analysis.batch.queue import RunQueue
from hsgui.analysis.papers.claims.findings import record_findings
from hsgui.analysis.papers.fitted import has_readings
from hsgui.analysis.papers.records import FOLDER, SEED, write_records
from hsgui.analysis.papers.reproduction import Reproduction
from hsgui.analysis.papers.tables import PAPERS, TABLES

_SAVE_EVERY_SECONDS = 20
_AS_PUBLISHED = "as published"
_EQUAL_EVALUATIONS = "at equal evaluations"
_FITTED = "with fitted readings"


def _run_to_end(reproduction: Reproduction) -> None:
    """Make a table's runs, and save them as they finish."""
    queue = RunQueue(reproduction.results)
    while not queue.finished:
        save_at = time.monotonic() + _SAVE_EVERY_SECONDS
        while not queue.finished and time.monotonic() < save_at:
            queue.work(1)
        reproduction.save()


def record(paper: str) -> None:
    """Run each of the paper's tables in every way that the app shows it, and write the records."""
    results = []
    for table in (each for each in TABLES.values() if each.paper == paper):
        ways = [_AS_PUBLISHED]
        if table.by_generations:
            ways.append(_EQUAL_EVALUATIONS)
        if has_readings(table.name):
            ways.append(_FITTED)
        for way in ways:
            started = time.process_time()
            is_equal = way == _EQUAL_EVALUATIONS
            reproduction = Reproduction(table.name, table.recorded_runs, SEED, is_equal, fitted=way == _FITTED)
            _run_to_end(reproduction)
            results += reproduction.results
            print(f"{table.name}, {way}: {time.process_time() - started:.0f} s", flush=True)
    write_records(paper, results)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name in sys.argv[1:] or PAPERS:
        record(name)
    record_findings()
