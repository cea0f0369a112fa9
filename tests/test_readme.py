"""Every number in the README is that of a committed table, a setting or a limit."""

import json
import re
import tomllib

import pandas as pd
import pytest

from vqtsp.limits import MAX_DIVIDE_CITIES
from vqtsp.paper.claims import quoted
from vqtsp.project import PROJECT
from vqtsp.settings.config import load_config

README = (PROJECT / "README.md").read_text("utf-8")
TABLES = ["main_claims", "verdict_counts", "headline"]
WORDS = dict(
    enumerate(
        ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
    )
)


def table(name):
    return pd.read_csv(PROJECT / f"supplementary/{name}.csv", keep_default_na=False)


def markdown(name):
    return (PROJECT / f"supplementary/{name}.md").read_text("utf-8").split("\n\n")[1]


def mean(cells):
    """The first number of each cell such as "66.0 (54.9 to 76.9)"."""
    return cells.str.replace("−", "-").str.split().str[0].astype(float)


def phrases_of_the_answer():
    joint = table("joint_tests").query("family == 'all'")
    (_, ours), (_, chosen) = joint.iterrows()
    rate = re.fullmatch(r"rate ([\d.]+), stop at 1e-06, transposed wiring", chosen["setting"])[1]
    assert (ours["fits"], chosen["fits"]) == ("no", "yes")
    ledger = table("claims").set_index("claim")
    leads = [
        n
        for n in (4, 5, 6)
        if ledger["verdict"][f"n = {n}: lead of the swap ansatz over one-hot"] == "reproduced"
    ]
    best = ledger.loc["n = 6: mean success at the best depth"]
    assert float(best["paper"]) == quoted("success", ansatz="swap", n=6, depth="best", of="mean")
    count = WORDS[load_config().instances.count]
    return [
        f"All {chosen['numbers']} of its success figures",
        f"the learning rate is {rate},",
        f"(p = {chosen['p']}, against {ours['p']} with our defaults)",
        f"lead that rival at {' and '.join(WORDS[n] for n in leads)} cities",
        f"the grid of {len(table('multiverse'))} settings",
        f"{count} instances make",
        f"its {best['paper']}% only if that were {best['caught_if_lower_by']} points lower",
        f"on {count} new instances",
        f"our own {count} instances",
    ]


def phrases_of_the_studies():
    scaling = table("extensions/scaling")
    best = mean(scaling["success, %"]).groupby(scaling["n"]).max()
    gibbs = table("extensions/recipes").query("objective == 'gibbs'")
    assert set(mean(gibbs["success, %"])) == {100}
    divide = table("extensions/divide").iloc[-1]
    found, _, tried = divide["optimum found"].split()
    assert int(found) > int(tried) / 2 and divide["starts"] >= 2000
    league = table("extensions/league").query("ansatz != 'a uniform guess'")
    chance = mean(league["P(optimal)"]).groupby([league["n"], league["ansatz"]]).max().unstack()
    further = chance.index[chance["swap"] > chance[["onehot", "bubble"]].max(axis=1) + 0.01]
    noise = table("extensions/noise").query("ansatz == 'swap' and form == 'lean'")
    peaks = noise.loc[mean(noise["P(optimal)"]).groupby([noise["snapshot"], noise["n"]]).idxmax()]
    budgets = table("extensions/budgets")
    assert (mean(budgets[budgets["circuit"].str.contains("at most")]["lead, points"]) < 0).all()
    above = budgets[budgets["circuit"] == "swap, at least equal CX"]
    between = (mean(above["lead, points"]) > 1) & (mean(above["lead over the best, points"]) < -1)
    settings = json.loads((PROJECT / "supplementary/records/ext_league.json").read_bytes())[
        "settings"
    ]
    return [
        f"falls below 20% success at {WORDS[best.index[best < 20][0]]} cities",
        f"every run succeeded up to {WORDS[gibbs['n'].max()]} cities",
        f"With one layer more, at {' and '.join(WORDS[n] for n in above['n'][between])} cities",
        f"on {WORDS[divide['qubits a circuit']]} qubits",
        f"solves most {divide['n']}-city instances",
        f"Of {WORDS[league['ansatz'].nunique()]} ansätze",
        f"reach further at {' and '.join(WORDS[n] for n in further)} cities",
        f"only {settings['extensions.league']['trials']} trials",
        f"stops paying after {WORDS[peaks['depth'].astype(int).max()]} layers",
    ]


def phrases_of_the_package():
    (pythons,) = re.findall(r'LOCKED_PYTHONS="(.*?)"', (PROJECT / "envs/setup.sh").read_text())
    *earlier, last = pythons.split()
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]
    assert project["requires-python"] == f">={earlier[0]}"
    return [f"Python {', '.join(earlier)} or {last}", f"up to {MAX_DIVIDE_CITIES} cities"]


@pytest.mark.parametrize("name", TABLES)
def test_it_repeats_the_committed_tables(name):
    assert markdown(name) in README


def test_every_other_number_is_in_a_phrase_that_the_data_give():
    text = README
    for name in TABLES:
        text = text.replace(markdown(name), "")
    text = " ".join(text.split())
    phrases = [*phrases_of_the_answer(), *phrases_of_the_studies(), *phrases_of_the_package()]
    assert [phrase for phrase in phrases if phrase not in text] == []
    names = r"\]\(.*?\)|<img.*?>|arXiv:[\d.]+|2-opt"
    rest = re.sub("|".join([names, *map(re.escape, phrases)]), "", text)
    numbers = rf".{{0,20}}(?:\d|\b(?:{'|'.join(list(WORDS.values())[2:])})\b).{{0,20}}"
    assert re.findall(numbers, rest) == []
