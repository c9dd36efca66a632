"""Which of a study's runs were taken from storage, and how to tell the user."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from hsgui.analysis.batch.runs import Setting
from hsgui.studies.study_key import users_code
from hsgui.support.numerals import counted

_MOST_NAMES = 4  # of files, in one sentence


@dataclass(frozen=True)
class Provenance:
    """When the first of a setting's runs were stored, and from what data."""

    made: datetime
    data: Mapping[str, str] | None  # digests of the data files that the user's code names; None if not recorded

    @classmethod
    def now(cls, setting: Setting) -> "Provenance":
        """Return the provenance of runs that have just been made."""
        return cls(made=datetime.now().astimezone(), data=_present_data(setting))


def _present_data(setting: Setting) -> dict[str, str]:
    """Return the digest of each data file that the setting's code names, as the file is now."""
    return {place: digest for code in users_code(setting) for place, digest in code.sources.data.items()}


@dataclass(frozen=True)
class Reused:
    """The runs of one setting that were taken from storage."""

    count: int
    provenance: Provenance
    file: Path | None  # None for runs that hsgui had kept by itself


@dataclass(frozen=True)
class Reuse:
    """What a study took from storage, and what it could not."""

    by_setting: Mapping[Setting, Reused] = field(default_factory=dict)
    unmatched: int = 0  # finished runs in the study's file that were made by other code or data
    unmatched_file: Path | None = None

    def provenance_of(self, setting: Setting) -> Provenance:
        """Return the provenance to store with a setting's runs."""
        reused = self.by_setting.get(setting)
        return Provenance.now(setting) if reused is None else reused.provenance

    def sentences(self) -> list[str]:
        """Say which runs were reused and from when, what has changed since, and which could not be used."""
        sentences = []
        if self.by_setting:
            sentences.append(self._reused_sentence())
        if changed := self._changed_data():
            sentences.append(f"{_listed(changed)} {'has' if len(changed) == 1 else 'have'} changed since.")
        if unchecked := self._unchecked_files():
            sentences.append(f"It was not recorded what {_listed(unchecked)} held then.")
        if self.unmatched and self.unmatched_file:
            sentences.append(
                f"Could not use {counted(self.unmatched, 'run')} in {self.unmatched_file.name}, made by other code or"
                " data. They stay in the file."
            )
        return sentences

    def _reused_sentence(self) -> str:
        """Say how many runs were reused and how old they are. If they all came from files, name those."""
        reused = self.by_setting.values()
        names = sorted({each.file.name for each in reused if each.file})
        source = f" from {_listed(names)}" if all(each.file for each in reused) else ""
        made = min(each.provenance.made for each in reused)
        total = sum(each.count for each in reused)
        return f"Reused {counted(total, 'run')}{source}, made on {made:%Y-%m-%d at %H:%M}."

    def _changed_data(self) -> list[str]:
        """Return the data files that have changed since the reused runs were made."""
        changed = set()
        for setting, reused in self.by_setting.items():
            then = reused.provenance.data
            if then is not None:
                now = _present_data(setting)
                changed |= {place for place in then if then[place] != now.get(place)}
        return sorted(changed)

    def _unchecked_files(self) -> list[str]:
        """Return the files that may have changed unnoticed, because the reused runs are from release 1.1.0.

        That release recorded nothing about data files, or about neighbouring modules that are imported late.
        """
        unchecked = set()
        for setting, reused in self.by_setting.items():
            if reused.provenance.data is not None:
                continue
            for code in users_code(setting):
                sources = code.sources
                checked = {sources.path.name, *(sources.modules[name] for name in code.imported_at_load)}
                unchecked |= {*sources.data, *sources.texts} - checked
        return sorted(unchecked)


NOTHING_REUSED = Reuse()


def _listed(names: list[str]) -> str:
    """Join names as in a sentence, and count the rest of a long list."""
    if len(names) > _MOST_NAMES:
        names = [*names[: _MOST_NAMES - 1], f"{len(names) - _MOST_NAMES + 1} other files"]
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
