"""Writing a run's generations, or its memory, as a CSV file, a batch of rows at a time."""

import csv
import io
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from hsgui.gui.export.steps import Slow, Steps, frame_of
from hsgui.playback import run_sheets
from hsgui.playback.frame import Frame
from hsgui.playback.run_sheets import Rows
from hsgui.scene.model import Scene
from hsgui.scene.views import RaceScene, VarianceScene
from hsgui.support import files
from hsgui.tables.sheet import Datum, Sheet, csv_row

_BATCH_CELLS = 20_000


class _Chunk(NamedTuple):
    """The text of a batch of rows."""

    text: str
    share: float  # of the whole file, once this is written


def write_generations(path: Path, scene: Scene) -> Steps[None]:
    """Write a row for every generation of the whole run, wherever the timeline stands."""
    if isinstance(scene, RaceScene):
        yield from _write(path, [*run_sheets.generations_header(scene)], run_sheets.generations(scene))
    else:
        assert isinstance(scene, VarianceScene)  # a study has no one run
        frame = yield from frame_of(scene, scene.variance.generations)
        sheet = yield Slow(partial(run_sheets.variance_sheet, frame))
        yield from _write(path, [*sheet.header], _batches(sheet, row_count=frame.last + 1))


def write_memory(path: Path, frame: Frame[RaceScene]) -> Steps[None]:
    """Write a row for each member of each algorithm's memory, as it is in the frame."""
    sheet = run_sheets.memory_sheet(frame)
    members = sum(len(snapshot.memory) for snapshot in frame.snapshots)
    yield from _write(path, [*sheet.header], _batches(sheet, row_count=members))


def _batches(sheet: Sheet, row_count: int) -> Iterator[Rows]:
    """Split the sheet's rows into batches of about `_BATCH_CELLS` cells."""
    rows = iter(sheet.rows)
    batch_size = 1 + _BATCH_CELLS // len(sheet.header)
    done = 0
    while batch := [list(row) for row in islice(rows, batch_size)]:
        done += len(batch)
        yield Rows(batch, share=min(1.0, done / row_count))


def _write(path: Path, header: list[Datum], batches: Iterator[Rows]) -> Steps[None]:
    """Write the header and the rows.

    The other thread only makes text, so the draft can be closed and removed whatever that thread is doing.
    """
    with files.replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        chunk: _Chunk | None = _Chunk(_as_csv([header]), share=0.0)
        while chunk is not None:
            file.write(chunk.text)
            chunk = yield Slow(partial(_next_chunk, batches), chunk.share)


def _next_chunk(batches: Iterator[Rows]) -> _Chunk | None:
    batch = next(batches, None)
    return None if batch is None else _Chunk(_as_csv(batch.rows), batch.share)


def _as_csv(rows: list[list[Datum]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(csv_row, rows))
    return text.getvalue()
