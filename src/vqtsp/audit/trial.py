"""How weak the test of the means is: which true and which invented papers pass it."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.audit.multiverse.report import significant
from vqtsp.audit.verdicts.base import LEVEL
from vqtsp.audit.verdicts.judge import JointTest, Judge, family_of, published
from vqtsp.audit.verdicts.sets import has_runs, statistic
from vqtsp.audit.verdicts.statistical import smallest_error
from vqtsp.seeds import stream

PAPERS = 2000
SPREADS = 5, 10  # points
AS_THE_PAPER, ANYWHERE = "pass as the paper does, %", "pass under some setting, %"


def papers(judge: Judge) -> dict[tuple[str, str], NDArray]:
    """Arrays `stated`, by their kind and the rule that makes them."""
    fresh, rng = judge.under_own_settings(judge.pools.fresh), stream("invented papers")
    true = np.array([statistic(claim, fresh)[:PAPERS] for claim in judge.means]).T
    made = {("true", "ten instances of the fresh pool, with each ansatz's own setting"): true}
    for spread in SPREADS:
        rule = f"each mean is uniform within {spread} points of the paper's, and then cut at 100"
        shifts = rng.uniform(-spread, spread, (PAPERS, len(judge.means)))
        made[f"invented, within {spread}", rule] = np.minimum(100, published(judge.means) + shifts)
    return made


def passing(judge: Judge, stated: NDArray, anywhere: bool = False) -> dict[str, NDArray]:
    """Whether each paper's means fit, family by family: the paper's setting, or `anywhere` any."""
    found = {}
    for family, tests in judge.tests.items():
        own = stated[:, [family_of(claim) == family for claim in judge.means]]
        tried = tests.values() if anywhere else [tests[judge.settings[family]]]
        found[family] = np.any([test.p(own) >= LEVEL for test in tried], axis=0)
    return found | {"all": np.all([*found.values()], axis=0)}


def errors_table(judge: Judge) -> pd.DataFrame:
    """The share of each kind of paper in which both families pass, and each by itself."""
    rows = []
    for (kind, rule), stated in papers(judge).items() if judge.means else ():
        ways = passing(judge, stated), passing(judge, stated, anywhere=True)
        for family in [*judge.tests, "all"]:
            rows.append((kind, rule, family, *(round(100 * way[family].mean(), 1) for way in ways)))
    return pd.DataFrame(rows, columns=["papers", "rule", "family", AS_THE_PAPER, ANYWHERE])


def power_table(judge: Judge) -> pd.DataFrame:
    """For each mean, the smallest errors in it that would have been caught."""
    columns = {
        "no longer reproduced if lower by": (-1, False),
        "or higher by": (+1, False),
        "differs if lower by": (-1, True),
        "or if higher by": (+1, True),
    }
    errors = [[smallest_error(judge, c, *how) for how in columns.values()] for c in judge.means]
    cells = [["never" if each is None else str(each) for each in row] for row in errors]
    names = pd.Index([claim.claim for claim in judge.means], name="claim")
    return pd.DataFrame(cells, names, list(columns)).reset_index()


def second_pool_table(judge: Judge) -> pd.DataFrame:
    """The paper's tests again, on instances that played no part in the rules or in a choice."""
    rows, default = [], judge.pools.default
    for family, tests in judge.tests.items():
        for setting in dict.fromkeys([default, judge.settings[family]]):
            means, fresh = tests[setting].means, judge.pools.fresh.get(setting, {})
            if all(has_runs(claim, fresh) for claim in means):
                both = judge.p(family, setting), JointTest(means, fresh).p().item()
                instances = len(next(iter(fresh.values())).success)
                rows.append((family, setting.name(default), *map(significant, both), instances))
    return pd.DataFrame(rows, columns=["family", "setting", "p", "p again", "on instances"])
