"""The same counts, as people print and save them."""

import json
from collections import OrderedDict

import numpy as np
import pandas as pd
import pytest

from vqtsp import InputError
from vqtsp.counts.count_files import read_counts
from vqtsp.counts.keys import as_bit_strings

COUNTS = {"00011110": 90, "00011011": 7, "00000000": 3}
TABLE = pd.DataFrame({"bitstring": list(COUNTS), "count": COUNTS.values()})
SHOTS = pd.DataFrame(list(map(int, key)) for key, count in COUNTS.items() for _ in range(count))
CHANCES = np.zeros(256)
CHANCES[[int(key, 2) for key in COUNTS]] = np.array([*COUNTS.values()]) / 100


def each(line):
    return "\n".join(line.format(key, count) for key, count in COUNTS.items())


FORMS = [
    *map(each, ["{}: {}", "|{}>: {}", "{}: {} (12.5%)", "{} {}%", "   {1} {0}"]),
    "Job 17; on a device\n\nstate,count\n" + each("{},{}"),
    "Results of run 3\n" + each("{},{}"),
    f"layout: { ({0: 3, 1: 5, 2: 7}) }\ncounts: {COUNTS}",
    f"{{'level': <MeasLevel.CLASSIFIED: 2>, 'counts': {COUNTS}}}",
    f"OrderedDict({list(COUNTS.items())})",
    *map(str, [TABLE, pd.Series(COUNTS), OrderedDict(COUNTS), COUNTS.items(), CHANCES]),
    *(TABLE.to_markdown(index=False, disable_numparse=True), TABLE.to_json(orient="records")),
    *(SHOTS.to_csv(), SHOTS.to_csv(index=False), "\n".join(map(str, CHANCES))),
    SHOTS.to_csv(index=False, header=False, sep=" ").replace("1", "1.0e+00"),
    SHOTS.iloc[:, ::-1].add_prefix("q").value_counts().reset_index().to_csv(index=False),
    json.dumps({"c": {"00000000": 100}, "meas": COUNTS}),
    json.dumps({f"{key} 00000000": count for key, count in COUNTS.items()}),
]


@pytest.fixture
def shares(tmp_path):
    def from_text(text):
        (tmp_path / "counts.txt").write_text(text)
        counts, _ = read_counts(tmp_path / "counts.txt")
        (strings,) = as_bit_strings(counts, 8, 9, None, None).values()
        return {key: round(100 * count / strings.total()) for key, count in (+strings).items()}

    return from_text


@pytest.mark.filterwarnings("ignore:Taken as a title")
@pytest.mark.parametrize("text", FORMS, ids=range(len(FORMS)))
def test_every_form_gives_the_same_shares(shares, text):
    assert shares(text) == COUNTS


@pytest.mark.parametrize(
    "form",
    [
        '{{"measuredQubits": {}, "result": {{"counts": {}}}}}',
        '{{"wires": {}, "counts": {}}}',
        "measured_qubits: {}\nmeasurement_counts: Counter({})",
    ],
)
def test_a_stated_order_of_qubits_is_followed_wherever_it_stands(shares, form):
    turned = {key[2:] + key[:2]: count for key, count in COUNTS.items()}
    assert shares(form.format([2, 3, 4, 5, 6, 7, 0, 1], json.dumps(turned))) == COUNTS


@pytest.mark.parametrize("heading", ["", "bitstring,count\n"])
@pytest.mark.parametrize("word", ["NaN", "inf", "n/a", "#DIV/0!", "about 37"])
def test_a_first_row_whose_count_is_a_word_is_no_heading(shares, heading, word):
    with pytest.raises(InputError, match="the count of '00100111' is"):
        shares(f"{heading}00100111,{word}\n" + each("{},{}"))


def test_what_is_left_out_is_named(shares):
    with pytest.warns(UserWarning, match="title: '1000 shots'"):
        shares("1000 shots\n" + each("{},{}"))
    with pytest.warns(UserWarning, match="'qubits' is not used"):
        shares(json.dumps({"qubits": [1, 0, 2, 3, 4, 5, 6, 7], "counts": COUNTS}))
    with pytest.warns(UserWarning, match="title: 'Results of run 3'"):
        shares("Results of run 3\n" + each("{},{}"))
    with pytest.raises(InputError, match="'Total'"):
        shares(each("{},{}") + "\nTotal,100")
