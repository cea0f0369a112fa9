"""Every number in the README is that of a committed table, a setting or a limit."""

import re
import tomllib

import pandas as pd

from vqtsp.limits import MAX_DIVIDE_CITIES
from vqtsp.project import PROJECT
from vqtsp.settings.config import load_config

README = (PROJECT / "README.md").read_text("utf-8")
WORDS = dict(
    enumerate(
        ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
    )
)


def table(name):
    return pd.read_csv(PROJECT / f"supplementary/{name}.csv", keep_default_na=False)


def phrases_of_the_answer():
    joint = table("joint_tests")[["family", "setting", "fits"]].to_numpy().tolist()
    assert joint == [
        ["swap", "default", "yes"],
        ["onehot", "default", "no"],
        ["onehot", "transposed wiring", "yes"],
    ]
    invented = table("judge").set_index(["papers", "family"]).loc["invented, within 5", "all"]
    ledger, rows = table("claims").set_index("claim"), []
    for who, n in (("its circuit", 5), ("its circuit", 6), ("an earlier circuit, its rival", 6)):
        of = "success at the best depth" if who == "its circuit" else "one-hot success"
        row = ledger.loc[f"n = {n}: mean {of}"]
        span = f"{row['low']} to {row['high']}"
        if row["setting"] != "default":
            (usual,) = re.findall(r"default's range is (\S+ to \S+)\.", row["note"])
            span = f"{usual}, or {span} once rewired"
        rows.append(f"| {who}, {n} cities | {row['paper']} | {row['ours']} | {span} |")
    leads = table("extensions/law_control").set_index("n")["lead, points"].str.replace("−", "-")
    ends = leads.str.extract(r"(\S+) \((\S+) to (\S+)\)").astype(float)
    mean, _, high = (ends[column] for column in ends)
    assert (mean.index[mean < 0].tolist(), high.index[high < 0].tolist()) == ([7, 8], [8])
    count = WORDS[load_config().instances.count]
    quoted_devices = [each for each in load_config().nmr.devices.values() if each.paper_figure]
    return [
        *rows,
        "From seven cities on",
        "about as often at seven cities, and more often at eight",
        f"on its {count} maps | we, on {count} of ours | 95% of other sets of {count} maps",
        f"on {WORDS[len(quoted_devices)]} small quantum computers",
        f"{invented['pass under some setting, %']:.0f}% of papers that we",
    ]


def phrases_of_the_package():
    (pythons,) = re.findall(r'LOCKED_PYTHONS="(.*?)"', (PROJECT / "envs/setup.sh").read_text())
    *earlier, last = pythons.split()
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]
    assert project["requires-python"] == f">={earlier[0]}"
    return [f"Python {', '.join(earlier)} or {last}", f"up to {MAX_DIVIDE_CITIES} cities"]


def test_every_number_is_in_a_phrase_that_the_data_give():
    text = " ".join(README.split())
    phrases = [*phrases_of_the_answer(), *phrases_of_the_package()]
    assert [phrase for phrase in phrases if phrase not in text] == []
    names = r"\]\(.*?\)|<img.*?>|arXiv:[\d.]+|macOS 14|swap two cities|near 100%|\b\d\. (?=\*)"
    rest = re.sub("|".join([names, *map(re.escape, phrases)]), "", text)
    numbers = rf".{{0,20}}(?:\d|\b(?:{'|'.join(list(WORDS.values())[2:])})\b).{{0,20}}"
    assert re.findall(numbers, rest) == []
