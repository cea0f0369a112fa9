"""Every number in the README is that of a committed table, a setting or a limit."""

import json
import re
import tomllib

import pandas as pd
import pytest

from vqtsp.limits import MAX_DIVIDE_CITIES
from vqtsp.paper.claims import quoted
from vqtsp.project import PROJECT
from vqtsp.publishing.intervals import AHEAD, BEHIND, standing
from vqtsp.settings.config import load_config
from vqtsp.studies.shots.report import leads_over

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
    controlled = chance.index[(chance.idxmax(axis=1) == "classical_swap") & (chance.index > 4)]
    settings = json.loads((PROJECT / "supplementary/records/ext_league.json").read_bytes())[
        "settings"
    ]
    return [
        f"falls below 20% success at {WORDS[best.index[best < 20][0]]} cities",
        f"every run succeeded up to {WORDS[gibbs['n'].max()]} cities",
        f"on {WORDS[divide['qubits a circuit']]} qubits",
        f"solves most {divide['n']}-city instances",
        f"Of {WORDS[league['ansatz'].nunique()]} ansätze",
        f"the best at {' and '.join(WORDS[n] for n in controlled)} cities is the control",
        *phrases_of_the_budgets(),
        *phrases_of_the_noise(),
        *phrases_of_the_controls(),
        f"only {settings['extensions.league']['trials']} trials",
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
    names = r"\]\(.*?\)|<img.*?>|arXiv:[\d.]+|2-opt|macOS 14"
    rest = re.sub("|".join([names, *map(re.escape, phrases)]), "", text)
    numbers = rf".{{0,20}}(?:\d|\b(?:{'|'.join(list(WORDS.values())[2:])})\b).{{0,20}}"
    assert re.findall(numbers, rest) == []


def phrases_of_the_controls():
    scaling = table("extensions/scaling")
    ahead = mean(scaling["success, %"]) > mean(scaling["best random tour, %"])
    (size,) = set(scaling["n"][ahead])
    divide = table("extensions/divide")
    assert all(len(set(cell.split(" of "))) == 1 for cell in divide["2-opt: optimum found"])
    sizes = table("data/extensions/shots").astype({"held": float}).groupby("n")

    def standings(rival):
        leads = (leads_over(rival, own) for _, own in sizes)
        return {standing(lead) for _, by_objective in leads for lead in by_objective.values()}

    assert AHEAD not in standings("redrawn") | standings("random tours")
    assert standings("2-opt") == {BEHIND}
    return [
        f"Only at {WORDS[size]} cities does it beat guessing",
        "solves them all",
        "not shown to find an optimal tour sooner than untrained angles drawn anew",
    ]


def span(values, digits=0):
    return f"{values.min():.{digits}f} to {values.max():.{digits}f}"


def budget_leads(circuit):
    """The swap ansatz's leads over the default one-hot circuit and the best, by size."""
    rows = table("extensions/budgets").set_index("n").query("circuit == @circuit")
    return rows["lead, points"], rows["lead over the best, points"]


def noise_peaks(run):
    """The lean swap circuit's row of highest P(optimal), for each snapshot and size."""
    rows = table("extensions/noise").query("ansatz == 'swap' and form == 'lean' and run == @run")
    return rows.loc[mean(rows["P(optimal)"]).groupby([rows["snapshot"], rows["n"]]).idxmax()]


def phrases_of_the_budgets():
    for budget in ("parameters", "usual CX"):
        assert (mean(pd.concat(budget_leads(f"swap, at most equal {budget}"))) < 0).all()
    default, best = map(mean, budget_leads("swap, at most equal lean CX"))
    sizes = default.index[(default > 1) & (best < -1)]
    return [
        f"lean CX gates, at {' and '.join(WORDS[n] for n in sizes)} cities",
        f"by {span(default[sizes])} points and trails the best convention by {span(-best[sizes])}",
    ]


def phrases_of_the_noise():
    (best,) = set(table("extensions/noise")["run"]) - {"one run"}
    of_best, of_one = (WORDS[noise_peaks(run)["depth"].max()] for run in (best, "one run"))
    return [
        f"stops paying after {of_best} layers for the {best}",
        f"after at most {of_one} for one ordinary run",
    ]


def test_the_page_of_the_studies_has_the_figures_of_budgets_and_noise():
    page = (PROJECT / "docs/extensions.md").read_text("utf-8")
    default, best = (mean(own)[[5, 6]] for own in budget_leads("swap, at most equal lean CX"))
    assert f"by {span(default)} points and trails the best by {span(-best)}" in page
    _, above = budget_leads("swap, at least equal lean CX")
    assert above[[5, 6]].str.fullmatch(r"\S+ \(−\S+ to [\d.]+\)").all(), "zero is in the interval"
    one, best = (
        span(mean(noise_peaks(run).query("n == 6")["P(optimal)"]), 2)
        for run in ("one run", "best of 16 starts")
    )
    assert f"P(optimal) {one}, against the best start's {best}" in page
    assert set(noise_peaks("one run").query("n == 5")["depth"]) == {3}
