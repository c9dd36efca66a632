"""The command line."""

import argparse
import codecs
import dataclasses
import errno
import gc
import json
import math
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from hsgui import __version__
from hsgui.support import cautions, checks, files
from hsgui.support.checks import SettingError
from hsgui.support.numerals import plainly
from hsgui.support.user_code import explained

if TYPE_CHECKING:
    from hsgui.scene.views import CompareScene

# Imports are local, so that each command pays only for what it uses.


_QUICKER_UNCOMPILED = 100_000  # coordinates: a shorter run is over before its kernel would be ready


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise SettingError(f"{message} (see {self.prog} --help)")


def _json_ready(value: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    if isinstance(value, dict):
        return {key: _json_ready(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_json_ready(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _run(arguments: argparse.Namespace) -> int:
    from hsgui.commands.opening import open_scene
    from hsgui.commands.outcome import outcome_of
    from hsgui.engine.optimize import UNDEFINED

    outcome = outcome_of(open_scene(arguments.scene, arguments.allow_code))
    print(json.dumps(_json_ready(outcome.data)) if arguments.json else outcome.text)
    if (results := outcome.data["results"]) and all(math.isnan(each["fun"]) for each in results):
        print(f"hsgui: {UNDEFINED}", file=sys.stderr)
        return 1
    return 0


def _render(arguments: argparse.Namespace) -> int:
    from hsgui.engine import driver

    driver.may_go_uncompiled = lambda name, size: size <= _QUICKER_UNCOMPILED
    try:
        return _render_subject(arguments)
    finally:
        driver.may_go_uncompiled = None


def _render_subject(arguments: argparse.Namespace) -> int:
    from hsgui.commands.opening import open_scene
    from hsgui.gui.export.command import render, render_lesson
    from hsgui.lessons.course import find_lesson
    from hsgui.lessons.lesson import is_lesson, load_lesson
    from hsgui.scene.figures import scene_of_figure
    from hsgui.scene.problem_cautions import reading_cautions, tolerance_cautions

    flags = {name: value for name, value in vars(arguments).items() if name not in ("output", "action")}
    path, name = flags.pop("scene"), flags.pop("lesson", None)
    allowed = flags.pop("allow_code")
    if [path, name, figure := flags.pop("figure", None)].count(None) != 2:
        raise SettingError("give a scene or --lesson or --figure, and not both")
    output = arguments.output.absolute()  # the user's objective may be running in another folder when it is written
    if figure is not None:
        render(scene_of_figure(figure), output, flags)
    elif name is not None or is_lesson(path):
        render_lesson(load_lesson(path, allowed) if name is None else find_lesson(name, allowed), output, flags)
    else:
        scene = open_scene(path, allowed).require_unambiguous()
        cautions.warn([*reading_cautions(scene), *tolerance_cautions(scene)])
        render(scene, output, flags)
    return 0


def _study(scene: "CompareScene", arguments: argparse.Namespace) -> int:
    from hsgui.analysis.batch.executors import connected
    from hsgui.analysis.papers.reproduction import design_of, recorded_report
    from hsgui.commands import compare as command
    from hsgui.studies import study_file

    workers = None if arguments.workers is None else checks.count("workers", arguments.workers, 1, 1024)
    outputs = {
        kind: path
        for kind in ("summary", "runs", "curves", "latex", "ioh")
        if (path := vars(arguments).get(f"{kind}_file"))
    }
    kept, source = vars(arguments).get("results") or scene.results, vars(arguments).get("scene")
    if kept and (scene.table or kept.suffix.lower() != ".study"):
        raise SettingError("--results names a .study file; a paper’s table needs none, as its runs are always kept")
    if kept and kept.exists():
        scene = study_file.with_released_threshold(scene, kept)
    if scene.table:
        design_of(scene.table, scene.equal_evaluations, scene.problem.data_dir)  # its data files are inputs from now on
    if twice := files.same([*outputs.values(), *filter(None, [kept, None if scene.results else source])]):
        raise SettingError(f"{twice} is named twice, and one would overwrite the other")
    for path in outputs.values():
        files.check_writable(path)
    if vars(arguments).get("recorded"):
        findings: Any = recorded_report(scene.table, scene.equal_evaluations, scene.fitted)
    else:
        with connected(arguments.scheduler) as client:
            findings = command.findings_of(scene, workers, client, kept)
    print(command.described(scene, findings), flush=True)
    for kind, path in outputs.items():
        command.write(kind, path, scene, findings)
    return 0


def _compare(arguments: argparse.Namespace) -> int:
    from hsgui.commands.opening import open_scene
    from hsgui.scene.problem_cautions import reading_cautions, tolerance_cautions
    from hsgui.scene.race_study import as_study
    from hsgui.scene.views import AlgorithmScene

    opened = open_scene(arguments.scene, arguments.allow_code).require_unambiguous()
    if not isinstance(opened, AlgorithmScene):
        raise SettingError(f"a {opened.view} scene has no algorithms to compare: use hsgui run")
    scene = as_study(opened)
    runs = scene.runs if arguments.runs is None else checks.count("runs", arguments.runs, 1, checks.MAX_RUNS)
    cautions.warn([*reading_cautions(scene), *tolerance_cautions(scene)])
    return _study(dataclasses.replace(scene, runs=runs), arguments)


def _tune(arguments: argparse.Namespace) -> int:
    from hsgui.commands.opening import open_scene
    from hsgui.commands.tune import tune_scene

    scene = open_scene(arguments.scene, arguments.allow_code)
    return tune_scene(scene, arguments.output, arguments.lock, arguments.runs, arguments.racer)


def _reproduce(arguments: argparse.Namespace) -> int:
    from hsgui.analysis.papers.tables import TABLES
    from hsgui.scene.reading import scene_from
    from hsgui.scene.views import CompareScene

    if arguments.table is None:
        if arguments.summary_file or arguments.latex_file or arguments.runs:
            raise SettingError(f"name the table to re-run: {', '.join(TABLES)}")
        print("Name a table to re-run, as in `hsgui reproduce lin-3 --quick`:")
        return _list(argparse.Namespace(what="tables"))
    table = TABLES[checks.choice("table", arguments.table, TABLES)]
    if arguments.recorded and (arguments.runs or arguments.quick or arguments.data_dir or str(arguments.seed) != "1"):
        raise SettingError("--recorded runs nothing, so it takes no --runs, --quick, --seed or --data-dir")
    runs = arguments.runs or (table.quick_runs if arguments.quick else table.runs)
    given = {
        "table": table.name,
        "runs": runs,
        "seed": arguments.seed,
        "equal_evaluations": arguments.equal_evaluations,
        "fitted": arguments.fitted,
    }
    scene = scene_from(given | {"problem": {"data_dir": arguments.data_dir}})
    assert isinstance(scene, CompareScene)  # as any scene with a table is
    return _study(scene, arguments)


def _list(arguments: argparse.Namespace) -> int:
    from hsgui.algorithms.registry import ALGORITHMS
    from hsgui.analysis.papers.claims.findings import recorded_findings
    from hsgui.analysis.papers.tables import TABLES
    from hsgui.lessons.course import offered
    from hsgui.problems.builtin import catalogue
    from hsgui.scene.figures import FIGURES

    lists: dict[str, Any] = {
        "algorithms": ALGORITHMS,
        "problems": {each.name: each for family in catalogue.offered().values() for each in family},
        "lessons": offered(),
        "tables": TABLES,
    }
    if (what := checks.choice("list", arguments.what, [*lists, "figures", "claims"])) == "claims":
        for finding in recorded_findings():
            print(f"{finding.claim.source:<15} {finding.verdict:<21} {finding.in_full}")
        return 0
    entries = lists.get(what, FIGURES)
    for name, entry in entries.items():
        print(f"{name:<{max(map(len, entries))}}  {entry.title}")
    return 0


def _compile(arguments: argparse.Namespace) -> int:
    if sys.platform != "win32":  # where the app sets the priority as it starts this
        os.nice(19)

    from hsgui.analysis.warm import compile_everything

    for name in compile_everything(arguments.listen):
        print("compiled", name, flush=True)
    return 0


def _open_window(arguments: argparse.Namespace) -> int:
    gc.disable()  # it would only slow the imports; the window then collects for itself
    from hsgui.commands.opening import open_scene
    from hsgui.gui.app import Opening, launch
    from hsgui.lessons.course import find_lesson
    from hsgui.lessons.lesson import is_lesson
    from hsgui.support.user_code import NeedsConsent

    path, name = arguments.scene, arguments.lesson
    if [path, name, arguments.figure].count(None) < 2:
        raise SettingError("give a scene or --lesson or --figure, not both")
    if arguments.figure is not None:
        from hsgui.scene.figures import scene_of_figure

        return launch(Opening(scene_of_figure(arguments.figure), present=arguments.present, play=True))
    if path is not None and is_lesson(path):
        path, name = None, str(path)
    try:
        lesson = None if name is None else find_lesson(name, arguments.allow_code)
        opening = Opening(None if path is None else open_scene(path, arguments.allow_code), path, lesson)
    except NeedsConsent:
        opening = Opening(path=(path or Path(name)).absolute())  # the window asks
    return launch(opening._replace(present=arguments.present, allow_code=arguments.allow_code))


def _new(arguments: argparse.Namespace) -> int:
    from hsgui.commands.templates import write_template

    write_template(arguments.kind, arguments.file, arguments.start)
    print(f"Wrote {arguments.file}. Watch it with: hsgui {arguments.file}")
    return 0


def _add_consent(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--allow-code", action="store_true", default=False, help="run any Python files that it names")


def _command_parser() -> tuple[_Parser, list[str]]:
    parser = _Parser(prog="hsgui")
    commands = parser.add_subparsers(required=True)

    run = commands.add_parser("run", description="Run a scene to its end, without a window.")
    run.add_argument("scene", type=Path)
    run.add_argument("--json", action="store_true", help="print the results as JSON")
    run.set_defaults(action=_run)

    render = commands.add_parser(
        "render",
        description="Write a scene as a picture, a film, data or Python, or a lesson for students, with no display.",
        epilog="A picture shows the scene's saved position, or its end if it has none.",
        argument_default=argparse.SUPPRESS,
    )
    render.add_argument("scene", type=Path, nargs="?", default=None)
    render.add_argument("--lesson", metavar="NAME", help="in place of a scene: a lesson's name, number or file")
    render.add_argument("--figure", metavar="NAME", help="in place of a scene: a paper's figure, such as das-6a")
    render.add_argument("--answers", action=argparse.BooleanOptionalAction, help="in a lesson's .pdf (default: none)")
    render.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="FILE",
        help=".png .svg .pdf .gif .mp4 .csv or .py; for a lesson, .html or .pdf",
    )
    render.add_argument("--panel", metavar="NAME", help="draw one panel alone, such as convergence, as a figure")
    render.add_argument(
        "--size",
        metavar="WxH",
        help="in pixels, or ending in cm, mm or in (default: 1600x900; a panel, 8.5x6cm; a film, 960x540)",
    )
    render.add_argument("--dpi", metavar="N", help="of a .png whose size is in cm, mm or in (default: 300)")
    render.add_argument("--theme", choices=("light", "dark"), type=str.lower, help="(default: light)")
    render.add_argument("--from", metavar="N", help="a film's start, in evaluations; in a variance scene, generations")
    render.add_argument("--to", metavar="N", help="a film's end (default: the whole run)")
    render.add_argument(
        "--seconds", metavar="S", help="a film's length (default: 6, or 2 for each stage of a short clip)"
    )
    render.add_argument("--fps", metavar="N", help="a film's frames a second (default: 15)")
    render.add_argument("--memory", action="store_true", help="a .csv of the memory, instead of every generation")
    render.set_defaults(action=_render)

    compare = commands.add_parser("compare", description="Run a scene's algorithms many times, and print statistics.")
    compare.add_argument("scene", type=Path)
    compare.add_argument("--runs-csv", dest="runs_file", type=Path, metavar="FILE", help="write every run")
    compare.add_argument(
        "--curves-csv", dest="curves_file", type=Path, metavar="FILE", help="write the quartile curves"
    )
    compare.add_argument("--ioh", dest="ioh_file", type=Path, metavar="FILE", help="write a .zip for IOHanalyzer")
    compare.add_argument("--results", type=Path, metavar="FILE", help="keep the runs in a .study file, or resume it")
    compare.set_defaults(action=_compare)

    reproduce = commands.add_parser("reproduce", description="Re-run a paper's table. An interrupted one resumes.")
    reproduce.add_argument("table", nargs="?", help="without one, the tables are listed")
    reproduce.add_argument("--quick", action="store_true", help="use fewer runs than the paper")
    reproduce.add_argument(
        "--equal-evaluations", action="store_true", help="for Wang's tables, which count generations"
    )
    reproduce.add_argument("--fitted", action="store_true", help="as probably run: readings fitted to the table")
    reproduce.add_argument("--recorded", action="store_true", help="print the runs that came with hsgui, at once")
    reproduce.add_argument("--data-dir", metavar="FOLDER", help="the benchmark suites' official data")
    reproduce.add_argument("--seed", default=1)
    reproduce.set_defaults(action=_reproduce)

    for study in (compare, reproduce):
        study.add_argument("--runs", metavar="N", help="runs of each algorithm on each problem")
        study.add_argument("--csv", dest="summary_file", type=Path, metavar="FILE", help="write the summary")
        study.add_argument("--latex", dest="latex_file", type=Path, metavar="FILE", help="write it as a LaTeX table")
        study.add_argument("--workers", metavar="N", help="cores to use (default: all)")
        study.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")

    tune = commands.add_parser("tune", description="Search for the settings that do best on a scene's problem.")
    tune.add_argument("scene", type=Path)
    tune.add_argument("-o", "--output", type=Path, metavar="FILE", help="write the tuned scene to this .toml file")
    tune.add_argument("--lock", action="append", default=[], metavar="NAME", help="leave this parameter alone")
    tune.add_argument("--racer", metavar="N", help="which algorithm to tune, from 1 (default: the one in focus)")
    tune.add_argument("--runs", metavar="N", help="runs for the search (default: fewer, the longer a run is)")
    tune.set_defaults(action=_tune)

    for each in (run, render, compare, tune):
        _add_consent(each)

    new = commands.add_parser("new", description="Write a short working example, to make your own.")
    new.add_argument("kind", help="problem or variant")
    new.add_argument("file", type=Path, help="a .py file that does not exist yet")
    new.add_argument("--from", dest="start", metavar="NAME", help="the harmony search that a variant starts as")
    new.set_defaults(action=_new)

    listing = commands.add_parser("list", description="List names, one at the start of each line.")
    listing.add_argument("what", help="algorithms, problems, lessons, tables, figures or claims")
    listing.set_defaults(action=_list)

    compiling = commands.add_parser("compile", description="Compile every algorithm and function ahead of time.")
    compiling.add_argument("--listen", action="store_true", help=argparse.SUPPRESS)  # to the app, for what is urgent
    compiling.set_defaults(action=_compile)
    return parser, list(commands.choices)


def _window_parser(commands: list[str]) -> _Parser:
    parser = _Parser(
        prog="hsgui",
        description="See, teach and test Harmony Search. Without a command, it opens the app.",
        epilog=f"commands: {', '.join(commands)}; each has its own --help",
    )
    parser.add_argument(
        "scene", nargs="?", type=Path, help="a scene, a lesson, or a Python file with a problem or a variant"
    )
    _add_consent(parser)
    parser.add_argument("--lesson", metavar="NAME", help="a lesson's name or number (hsgui list lessons), or its file")
    parser.add_argument("--figure", metavar="NAME", help="a paper's figure, such as das-6a (hsgui list figures)")
    parser.add_argument("--present", action="store_true", help="start in presenter mode")
    parser.add_argument("--version", action="version", version=f"hsgui {__version__}")
    parser.set_defaults(action=_open_window)
    return parser


def _reader_has_gone(error: Exception) -> bool:
    """Whether the error came from printing into a pipe that its reader has closed."""
    if isinstance(error, OSError) and error.errno == errno.EINVAL:  # Windows' word for it, and for much else
        try:
            print(flush=True)
        except OSError:
            return True
    return isinstance(error, BrokenPipeError)


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    codecs.register_error("plainly", plainly)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="plainly")
    parser, commands = _command_parser()
    try:
        if words and words[0].isalpha() and not Path(words[0][:200]).is_file():
            words[0] = checks.choice("command", words[0], commands)
        arguments = (parser if words and words[0] in commands else _window_parser(commands)).parse_args(words)
        with cautions.printed_as_lines():
            return int(arguments.action(arguments))
    except (SettingError, OSError) as error:
        if _reader_has_gone(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        cause = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and error.filename else str(error)
        print("hsgui:", " ".join(cause.splitlines()), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if not (place := explained(error)):
            raise
        print("hsgui:", place, file=sys.stderr)
        return 1
