"""The tables of the multiverse."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from vqtsp.audit.verdicts.joint import JointTests, p_of, published
from vqtsp.audit.verdicts.judge import DEFAULT, Judge
from vqtsp.settings.multiverse import USUAL_BETA2, Setting

CHOICES = {
    "learning_rate": "learning rate",
    "steps": "steps",
    "tolerance": "stopping",
    "start": "starting angles",
    "weights": "weights",
    "wiring": "one-hot wiring",
}
JOINT_COLUMNS = [
    "family",
    "setting",
    "numbers",
    "p",
    "fits",
    "furthest out",
    "its tail",
    "p without it",
]


def significant(values: Iterable[float]) -> list[float]:
    """Two digits, which is all that the resampling gives."""
    return [float(f"{value:.2g}") for value in values]


def _tested(tests: JointTests, pool: str, default: Setting) -> pd.DataFrame:
    paper = published(tests.numbers)
    columns: dict[str, Iterable] = {}
    for family in tests.families:
        columns[f"p_{family}"] = significant(tests.p(family, paper).ravel())
        columns[f"fits_{family}"] = tests.fits(family, paper).ravel()
    medians = dict(
        zip((claim.claim for claim in tests.numbers), tests.medians.round(1), strict=True)
    )
    table = pd.DataFrame(tests.settings, columns=Setting._fields)
    table.insert(0, "setting", [each.name(default) for each in tests.settings])
    return table.assign(pool=pool, **columns, **medians)


def multiverse_table(judge: Judge) -> pd.DataFrame:
    """A row for each setting, from the largest pool that it has.

    After each family's test come the paper's numbers, each as the median of our replications.
    """
    default = judge.pools.default
    both = pd.concat(
        [_tested(judge.full, "full", default), _tested(judge.screen, "screen", default)]
    )
    return both.drop_duplicates("setting").sort_values(list(Setting._fields), ignore_index=True)


def chosen_settings(judge: Judge) -> list[int]:
    """The places of our default, and of each setting that a family is judged under."""
    standings = judge.families(published(judge.numbers)).values()
    return list(dict.fromkeys([DEFAULT, *(each.setting.item() for each in standings)]))


def joint_table(judge: Judge) -> pd.DataFrame:
    """Each family's test on the full pool, under our default and under the chosen settings."""
    tests, paper, rows = judge.full, published(judge.numbers), []
    for place in chosen_settings(judge):
        setting = tests.settings[place]
        for family, columns in tests.families.items():
            surprises = tests.surprises(family, paper)[:, 0, place]
            furthest = tests.numbers[columns[surprises.argmax()]]
            others = [tests.numbers[c] for c in columns if tests.numbers[c] is not furthest]
            p, tail = tests.p(family, paper)[0, place], np.exp(-surprises.max())
            without = p_of(others, judge.pools.full[setting]) if others else np.nan
            fits = "yes" if tests.fits(family, paper)[0, place] else "no"
            p, tail, without = significant([p, tail, without])
            name = setting.name(judge.pools.default)
            rows.append((family, name, len(columns), p, fits, furthest.claim, tail, without))
    return pd.DataFrame(rows, columns=JOINT_COLUMNS)


def effects(judge: Judge) -> pd.DataFrame:
    """How far each choice moves each number, in points, as (numbers, choices).

    That is the range, over the choice's values, of that median's mean over all other choices.
    It is taken on the screen, where every setting has the same instances, and only on the grid.
    """
    settings = pd.DataFrame(judge.screen.settings, columns=Setting._fields)
    rates_tried = settings.groupby("steps")["learning_rate"].transform("nunique")
    on_grid = (settings["beta2"] == USUAL_BETA2) & (rates_tried == rates_tried.max())
    medians = pd.DataFrame(judge.screen.medians.T, columns=[each.claim for each in judge.numbers])
    by_value = {name: medians[on_grid].groupby(settings[c]).mean() for c, name in CHOICES.items()}
    return pd.DataFrame({name: own.max() - own.min() for name, own in by_value.items()})
