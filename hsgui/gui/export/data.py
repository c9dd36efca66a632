"""Numbers as CSV, a batch of rows at a time."""

import csv
import io
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from hsgui.gui.export.steps import Slow, Steps, frame_of
from hsgui.playback import run_sheets
from hsgui.playback.frame import Frame
from hsgui.playback.run_sheets import Rows
from hsgui.scene.model import Scene
from hsgui.scene.views import RaceScene, VarianceScene
from hsgui.support import files
from hsgui.tables.sheet import Datum, Sheet, csv_row

_BATCH_CELLS = 20_000


def _text(rows: list[list[Datum]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(csv_row, rows))
    return text.getvalue()


def _next_text(batches: Iterator[Rows]) -> tuple[str, float] | None:
    batch = next(batches, None)
    return None if batch is None else (_text(batch.rows), batch.share)


def _batches(sheet: Sheet, count: int) -> Iterator[Rows]:
    rows, done = iter(sheet.rows), 0
    while batch := [list(row) for row in islice(rows, 1 + _BATCH_CELLS // len(sheet.header))]:
        done += len(batch)
        yield Rows(batch, min(1.0, done / count))


def _write(path: Path, header: list[Datum], batches: Iterator[Rows]) -> Steps[None]:
    """The other thread only makes text, so the draft can be closed and removed whatever that thread is doing."""
    with files.replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        made: tuple[str, float] | None = _text([header]), 0.0
        while made is not None:
            file.write(made[0])
            made = yield Slow(partial(_next_text, batches), made[1])


def write_generations(path: Path, scene: Scene) -> Steps[None]:
    """The whole run, wherever the timeline stands."""
    if isinstance(scene, RaceScene):
        yield from _write(path, [*run_sheets.generations_header(scene)], run_sheets.generations(scene))
    else:
        assert isinstance(scene, VarianceScene)  # a study has no one run
        frame = yield from frame_of(scene, scene.variance.generations)
        sheet = yield Slow(partial(run_sheets.variance_sheet, frame))
        yield from _write(path, [*sheet.header], _batches(sheet, frame.last + 1))


def write_memory(path: Path, frame: Frame[RaceScene]) -> Steps[None]:
    sheet = run_sheets.memory_sheet(frame)
    yield from _write(path, [*sheet.header], _batches(sheet, sum(len(each.memory) for each in frame.snapshots)))
