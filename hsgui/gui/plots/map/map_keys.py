"""Which marks a run's map draws, and their entries in the key."""

from collections.abc import Sequence
from typing import NamedTuple

from hsgui.algorithms.core.narration import Role
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.charts.chart import DASHED
from hsgui.gui.plots.charts.legend import Key
from hsgui.playback.recent_moves import RecentMoves
from hsgui.scene.views import RaceScene

_READABLE_PACE = 20  # generations a second, up to which a class can follow single steps
_PANELS_THAT_EXPLAIN = frozenset({"caption", "memory", "pseudocode"})
_ROLE_NAMES = {
    Role.MEMORY: "copy",
    Role.PITCH: "pitch adjustment",
    Role.RANDOM: "random selection",
    Role.BEST: "guided by the best",
    Role.OTHER: "other move",
}
USUAL_MOVES = RecentMoves(frozenset({Role.MEMORY, Role.PITCH, Role.RANDOM}), within_bandwidth=True)


class Layers(NamedTuple):
    """What a map draws besides the memory."""

    step: bool = True  # how the latest candidate was made
    past: bool = True  # earlier bests, and rejected candidates


def layers_for(look: Look, scene: RaceScene) -> Layers:
    """Choose the layers. To stay calm, a slide has only the one that suits its speed."""
    if look.printed:  # the key to a step would leave a small figure no room for its map
        return Layers(step=False)
    if not look.slide:
        return Layers()
    explains = scene.pace <= _READABLE_PACE or bool(_PANELS_THAT_EXPLAIN & set(scene.slide_panels))
    return Layers(step=explains, past=not explains)


def memory_keys(look: Look, may_lose_best: bool = False) -> list[Key]:
    """List the marks for the members. If the best so far may have left the memory, the star says so."""
    best = "best member" if may_lose_best else "best"
    return [Key("member", markers.member(look)), Key(best, markers.best(look)), Key("worst", markers.worst(look))]


def past_keys(look: Look, runs: Sequence[Snapshot]) -> list[Key]:
    """List the marks for earlier bests and rejected candidates, if any run has them."""
    keys = []
    if any(len(run.trail) > 1 for run in runs):
        keys.append(Key("earlier bests", markers.past_best(look)))
    if any(len(run.rejected) for run in runs):
        keys.append(Key("rejected earlier", markers.rejected(look)))
    return keys


def bandwidth_keys(look: Look, runs: Sequence[Snapshot]) -> list[Key]:
    """List the bandwidth's box, if any run takes its bandwidth from the memory's spread."""
    if any(run.algorithm.narration.bandwidth_from_spread and run.generation > 0 for run in runs):
        return [Key("box: ±bw = ±k·σ", colour=look.role(Role.PITCH), style=DASHED)]
    return []


def trial_keys(look: Look, moves: Sequence[RecentMoves]) -> list[Key]:
    """List the marks for the ways in which values were set, and for what became of the new point."""
    roles = [role for role in Role if any(role in each.roles for each in moves)]
    keys = [Key(_ROLE_NAMES[role], markers.for_role(look, role), look.role(role)) for role in roles]
    if any(each.within_bandwidth for each in moves):
        keys.append(Key("±bw", markers.window(look)))
    if any(each.to_neighbour for each in moves):
        keys.append(Key("next allowed value", markers.next_value(look.role(Role.PITCH))))
    return keys + verdict_keys(look, has_neighbours=False)


def newcomer_keys(look: Look) -> list[Key]:
    return [Key("new, kept", markers.newcomer(look)), Key("new, rejected", markers.newcomer(look, kept=False))]


def verdict_keys(look: Look, has_neighbours: bool) -> list[Key]:
    """List the marks for what became of the new point."""
    keys = [*newcomer_keys(look), Key("replaced", markers.replaced(look))]
    if has_neighbours:
        keys.append(Key("neighbour", markers.neighbour(look)))
    return keys


def arrow_keys(look: Look, roles: frozenset[Role]) -> list[Key]:
    """List the ways in which a value was set, for a plot that draws each as an arrow."""
    return [Key(name, markers.arrow(look.role(role))) for role, name in _ROLE_NAMES.items() if role in roles]


def step_keys(look: Look, runs: Sequence[Snapshot], moves: Sequence[RecentMoves]) -> list[Key]:
    """List the marks that explain the latest generations. Before the first and after the last there are none."""
    if not any(run.featured for run in runs):
        return []
    keys = trial_keys(look, moves)
    arrows = [rule for run in runs for rule in run.algorithm.narration.arrows.values()]
    keys += dict.fromkeys(Key(rule.phrase, markers.arrow(look.role(rule.role))) for rule in arrows)  # without repeats
    if any(run.trial_count > 1 for run in runs):
        keys.append(Key("a member’s move", colour=look.theme.muted, width=1))
    if any(run.velocities is not None for run in runs):
        keys.append(Key("velocity", markers.arrow(look.role(Role.OTHER))))
    if any(run.radius for run in runs):
        keys.append(Key("neighbour", markers.neighbour(look)))
    return keys
