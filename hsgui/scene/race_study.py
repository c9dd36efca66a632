"""Turning a race into a study, and saying how the two differ."""

from dataclasses import replace

from hsgui.engine.plan import AlgorithmConfig
from hsgui.scene.display import Display
from hsgui.scene.keys.declared import fields_from, values_of
from hsgui.scene.model import Scene
from hsgui.scene.paper_settings import has_inherited_size, has_paper, inheritance_in_words, listed, paper_config
from hsgui.scene.views import AlgorithmScene, CompareScene, NichingScene, RaceScene
from hsgui.support.numerals import counted


def can_be_studied(scene: Scene) -> bool:
    """Return whether the scene is a race, and no lesson is hiding what a study of it would tell."""
    return isinstance(scene, RaceScene) and not scene.display.hidden


def as_study(scene: AlgorithmScene) -> CompareScene:
    """Return the study that the scene's file would be with `view = "compare"`. It is not yet checked."""
    if isinstance(scene, CompareScene):
        return scene
    return CompareScene(**fields_from(values_of(scene), CompareScene), was_saved=scene.was_saved)


def study_of(race: RaceScene) -> CompareScene:
    """Return a study of the race's problem, budget and settings.

    The racers keep their order, and so their colours. The pins follow them.
    """
    sources = _configs_to_study(race)
    study = replace(
        as_study(replace(race, pinned=())),
        configs=tuple(map(_repeatable, sources)),
        evaluations=race.evaluations + race.extension,
        extension=0,
        position=0,
        speed=None,
        display=Display(focus=race.display.focus),
        race=race,
    )
    # A longer budget would otherwise take the label off settings that were tuned all the same.
    configs = tuple(
        study.marked_as_tuned(config) if race.is_tuned(source) else config
        for source, config in zip(sources, study.configs, strict=True)
    )
    return replace(study, configs=configs).checked()


def _repeatable(config: AlgorithmConfig) -> AlgorithmConfig:
    """Return the config without dragged members, and with its changes as a script that every run follows."""
    script = [replace(change, by_hand=False) for change in config.changes]
    return replace(config, moves=(), named_settings=()).with_changes(script)


def _runs_earlier_code(race: RaceScene, pin: AlgorithmConfig) -> bool:
    """Return whether the pin holds an earlier version of a variant. A study's file can name only one version."""
    later = (*race.configs, *race.pinned[race.pinned.index(pin) + 1 :])
    return pin.file is not None and any(each.file == pin.file and each.variant is not pin.variant for each in later)


def _configs_to_study(race: RaceScene) -> tuple[AlgorithmConfig, ...]:
    return (*race.configs, *_pins_to_study(race))


def _pins_to_study(race: RaceScene) -> list[AlgorithmConfig]:
    """Return the pins that would not repeat a racer or an earlier pin."""
    studied = list(map(_repeatable, race.configs))
    pins = []
    for pin in race.pinned:
        if _repeatable(pin) not in studied and not _runs_earlier_code(race, pin):
            studied.append(_repeatable(pin))
            pins.append(pin)
    return pins


def remarks_on_settings(study: CompareScene) -> list[str]:
    """Say which of a study's settings were inherited, and which algorithms do not have their papers' settings."""
    remarks = [inheritance_in_words(study, study.configs), *_about_departures(study)]
    return [remark for remark in remarks if remark]


def remark_when_nothing_departs(study: CompareScene) -> str:
    """Say where a study's settings are from, when `remarks_on_settings` has nothing to say."""
    race = study.race
    raced = [] if race is None else [each.settings for each in _configs_to_study(race)]
    if [each.settings for each in study.configs] == raced:
        return "This study has the settings of your race. None is inherited."
    if any(map(study.is_tuned, study.configs)):
        return "The tuned settings are kept. Every other entry has its paper’s settings, or its defaults."
    return "Every algorithm now has its paper’s settings, or its defaults."


def _about_departures(study: CompareScene) -> list[str]:
    """Say which algorithms do not have their papers' settings, or their defaults."""
    all_depart = all(
        has_paper(each.algorithm) and each.settings != paper_config(study, each).settings for each in study.configs
    )
    if all_depart and len(study.configs) > 1:
        return ["None has its paper’s settings."]
    departing = {
        label: config
        for config, label in zip(study.configs, study.labels(), strict=True)
        if _departs_from_paper(study, config)
    }
    with_papers = [label for label, config in departing.items() if has_paper(config.algorithm)]
    without_papers = [label for label in departing if label not in with_papers]
    return [
        _lacking(with_papers, for_one="its paper’s", for_several="their papers’"),
        _lacking(without_papers, for_one="its default", for_several="their default"),
    ]


def _lacking(labels: list[str], for_one: str, for_several: str) -> str:
    """Say that the labelled algorithms do not have some kind of settings. Without labels it is empty."""
    if not labels:
        return ""
    if len(labels) == 1:
        return f"{labels[0]} does not have {for_one} settings."
    commas_would_confuse = any("," in label for label in labels)
    names = "; ".join(labels) if commas_would_confuse else listed(labels)
    return f"{names} do not have {for_several} settings."


def _departs_from_paper(study: CompareScene, config: AlgorithmConfig) -> bool:
    """Return whether the config differs from its paper in more than its label or its inherited size already says."""
    paper = paper_config(study, config)
    if has_inherited_size(study, config):
        paper = paper.set_throughout({"hms": config.hms})
    return config.settings != paper.settings and not study.is_tuned(config)


def remarks_on_race(study: CompareScene) -> list[str]:
    """Say what became of everything in `study.race` that a study cannot take as it is."""
    race = study.race
    if race is None:
        return []
    remarks = []
    if isinstance(race, NichingScene):
        remarks.append("A study compares the best f of each run, and does not count peaks.")
    if race.extension and study.evaluations == race.evaluations + race.extension:
        remarks.append(_about_extension(race))
    remarks += _about_changes(study)
    moves = sum(len(config.moves) for config in _configs_to_study(race))
    if moves:
        remarks.append(f"Left out: {counted(moves, 'move')} of a member by hand, since each run has its own memory.")
    remarks += _about_references(race)
    if len(study.configs) == 1:
        remarks.append("With one algorithm there is no test: add another to compare them.")
    return remarks


def _about_extension(race: RaceScene) -> str:
    text = f"The budget includes the extension of {race.extension:,}, and schedules now run over all of it."
    if any(map(race.is_tuned, (*race.configs, *race.pinned))):
        text += f" The tuning was for {race.evaluations:,} evaluations."
    return text


def _about_changes(study: CompareScene) -> list[str]:
    """Say which changes made during the race are now repeated in every run."""
    remarks = []
    for config, label in zip(study.configs, study.labels(), strict=True):
        if config.changes:
            first = config.changes[0]
            names = [name for name, _ in first.settings]
            values = listed(config.settings_in_words(names, first.at))
            later = len(config.changes) - 1
            more = f", and makes {counted(later, 'later change')}" if later else ""
            remarks.append(f"Every run of {label} changes to {values} at evaluation {first.at:,}{more}.")
    return remarks


def _about_references(race: RaceScene) -> list[str]:
    """Say what became of the pinned and previous curves."""
    remarks = []
    if pins := len(_pins_to_study(race)):
        remarks.append(f"Added, in new colours: {counted(pins, 'pinned setting')}.")
    if any(_runs_earlier_code(race, pin) for pin in race.pinned):
        remarks.append("Left out: a pin of a variant’s earlier code.")
    if race.has_previous_curve and race.ghost not in race.configs:
        remarks.append("Left out: the previous curve.")
    return remarks
