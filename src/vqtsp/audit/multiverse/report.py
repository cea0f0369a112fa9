"""The tables and figures of the settings that the paper leaves open."""

from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure

from vqtsp.audit.verdicts.base import LEVEL
from vqtsp.audit.verdicts.judge import JointTest, Judge, family_of, likelihood, published
from vqtsp.audit.verdicts.sets import range_of, statistic
from vqtsp.publishing.style import PAGE_WIDTH, PAPER, colour, legend_below, panels
from vqtsp.settings.multiverse import START_NAMES, Setting

CHOICES = {"learning_rate": "learning rate", "steps": "steps", "start": "starting angles"}
CHOICES |= {"wiring": "one-hot wiring", "tolerance": "stopping", "weights": "weights"}
NEGLIGIBLE = 0.001  # of the best likelihood
NOTHING = "This configuration can test none of the paper's means"


def significant(value: float) -> float:
    """Two digits, which is all that the resampling gives."""
    return float(f"{value:.2g}")


def furthest_out(test: JointTest) -> tuple[str, float]:
    """The paper's mean with the smallest tail probability (the first, of several), and that."""
    (surprises,) = test.surprises(published(test.means))
    return test.means[surprises.argmax()].claim, significant(np.exp(-surprises.max()))


def multiverse_table(judge: Judge) -> pd.DataFrame:
    """A row for each setting: each family's test, and our replications' median of each mean."""
    rows = []
    for setting, pool in judge.pools.judged.items():
        row: dict[str, Any] = {"setting": setting.name(judge.pools.default), **setting._asdict()}
        for family, tests in judge.tests.items():
            p = judge.p(family, setting)
            furthest, tail = furthest_out(tests[judge.as_seen_by(family, setting)])
            row |= {f"p_{family}": significant(p), f"fits_{family}": p >= LEVEL}
            row |= {f"furthest_{family}": furthest, f"tail_{family}": tail}
        rows.append(row | {c.claim: np.median(statistic(c, pool)).round(1) for c in judge.means})
    return pd.DataFrame(rows).sort_values(list(Setting._fields), ignore_index=True)


def joint_table(judge: Judge) -> pd.DataFrame:
    """Each family's test under our default, and under its own setting if that is another."""
    rows, default = [], judge.pools.default
    for family, tests in judge.tests.items():
        fitting = sum(judge.p(family, each) >= LEVEL for each in tests)
        for setting in dict.fromkeys([default, judge.settings[family]]):
            means, p = tests[setting].means, judge.p(family, setting)
            test = len(means), significant(p), "yes" if p >= LEVEL else "no"
            more = *furthest_out(tests[setting]), f"{fitting} of {len(tests)}"
            rows.append((family, setting.name(default), *test, *more))
    columns = ["family", "setting", "numbers", "p", "fits", "furthest out", "its tail"]
    return pd.DataFrame(rows, columns=[*columns, "settings that fit"])


def readings_table(judge: Judge) -> pd.DataFrame:
    """Each wiring and start of the one-hot circuit, with the likeliest first.

    A likelihood is that of the paper's means, minima and maximum, over the best reading's. Where
    no replication comes near them, its digits mean nothing.
    """
    numbers, tests = judge.numbers("onehot"), judge.tests.get("onehot", {})
    rows = [
        {"wiring": setting.wiring, "start": START_NAMES.get(setting.start, setting.start)}
        | {"p of the means": significant(test.p().item())}
        | {"likelihood": likelihood(numbers, judge.pools.judged[setting])}
        | {"p again": significant(JointTest(test.means, judge.pools.fresh[setting]).p().item())}
        | {"likelihood again": likelihood(numbers, judge.pools.fresh[setting])}
        for setting, test in tests.items()
        if setting.is_a_reading_of(judge.pools.default)
    ]
    columns = ["p of the means", "likelihood", "p again", "likelihood again"]
    table = pd.DataFrame(rows, columns=["wiring", "start", *columns])
    table = table.sort_values("likelihood", ascending=False, kind="stable")
    for column in ("likelihood", "likelihood again"):
        ratios = table[column] / table[column].max()
        table[column] = [f"< {NEGLIGIBLE}" if r < NEGLIGIBLE else f"{r:.2g}" for r in ratios]
    return table


def effects(judge: Judge) -> pd.DataFrame:
    """How far each choice moves each mean's median, in points, when it alone leaves the default."""
    table, default = multiverse_table(judge), judge.pools.default
    medians, spans = table[[claim.claim for claim in judge.means]], {}
    is_usual = table[list(Setting._fields)] == list(default)
    for choice, name in CHOICES.items():
        alone = medians[is_usual.drop(columns=choice).all(axis=1)]
        if len(alone) > 1:
            spans[name] = alone.max() - alone.min()
    return pd.DataFrame(spans)


def plot_means(judge: Judge) -> Figure:
    """Each of the paper's means against our range under the default, and our medians elsewhere."""
    figure, (axes,) = panels(size=(PAGE_WIDTH, 1 + 0.26 * max(len(judge.means), 4)))
    if not judge.means:
        figure.suptitle(NOTHING)
        return figure
    labels = []
    for row, claim in enumerate(judge.means):
        family, pools = family_of(claim), judge.pools.judged
        medians = [np.median(statistic(claim, pools[each])) for each in judge.tests[family]]
        others = {"color": "0.55", "markersize": 5, "label": "our median under each setting"}
        axes.plot(medians, [row + 0.27] * len(medians), "|", **others)
        usual = statistic(claim, judge.pools.usual)
        ours = {"color": colour(0), "solid_capstyle": "butt", "linewidth": 6, "marker": "|"}
        axes.plot(range_of(usual), [row] * 2, label="95% of our replications, by default", **ours)
        axes.plot(claim.paper, row, mfc=colour(4), label="the paper", **PAPER)
        words = claim.claim.replace("mean one-hot success", "").replace("mean success", "")
        words = " ".join(words.replace(":", "").split())
        labels.append(f"{'Swap' if family == 'swap' else 'One-hot'}, {words}")
    axes.set_yticks(range(len(labels)), labels)
    axes.set(xlabel="Mean success over ten instances (%)", ylim=(len(labels) - 0.4, -0.6))
    axes.set_xlim(right=101.5)
    legend_below(figure, 3)
    return figure


def plot_effects(effects: pd.DataFrame) -> Figure:
    """By how many points each choice moves each mean."""
    figure, (axes,) = panels(size=(PAGE_WIDTH, 2.4))
    if effects.empty:
        figure.suptitle(NOTHING)
        return figure
    look = {"annot": True, "fmt": ".1f", "annot_kws": {"size": 7}, "cbar": False, "linewidths": 0.5}
    sns.heatmap(effects, ax=axes, cmap="Blues", vmin=0, **look)
    axes.tick_params(labelsize=7, length=0, rotation=0, labeltop=True, labelbottom=False)
    axes.grid(False)
    return figure
