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


def record(paper: str) -> None:
    results = []
    for table in (each for each in TABLES.values() if each.paper == paper):
        ways = [(False, False), *[(True, False)] * table.by_generations, *[(False, True)] * has_readings(table.name)]
        for equal, fitted in ways:
            reproduction = Reproduction(table.name, table.recorded_runs, SEED, equal, fitted=fitted)
            queue, started = RunQueue(reproduction.results), time.process_time()
            while not queue.finished:
                until = time.monotonic() + 20
                while not queue.finished and time.monotonic() < until:
                    queue.work(1)
                reproduction.save()
            results += reproduction.results
            print(table.name, "equal" * equal, "fitted" * fitted, f"{time.process_time() - started:.0f} s", flush=True)
    write_records(paper, results)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name in sys.argv[1:] or PAPERS:
        record(name)
    record_findings()
