"""Where the lead comes from, on results that are small enough to work out on paper."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from vqtsp import InputError, SwapAnsatz
from vqtsp.audit import evidence as audit
from vqtsp.audit.lead import circuits, measure, verdicts
from vqtsp.audit.lead.circuits import CONTROL
from vqtsp.audit.lead.comparisons import compare, with_gates
from vqtsp.audit.lead.report import lead_table, plot_lead
from vqtsp.audit.lead.verdicts import LeadResults, judge_lead, load_lead
from vqtsp.audit.verdicts.base import Verdict
from vqtsp.engines.slow import tour_probabilities
from vqtsp.paper.claims import find_claims
from vqtsp.project import PROJECT
from vqtsp.publishing.publisher import Publisher
from vqtsp.settings.config import load_config

OTHER = "other (post hoc)"
GATES = pd.DataFrame(
    [
        ("default", "swap", 5, 1, 3, 20),
        ("default", "swap", 5, 2, 6, 40),
        ("default", "swap", 5, 3, 9, 60),
        ("default", "onehot", 5, 0, 6, 50),
        (OTHER, "onehot", 5, 0, 6, 30),
    ],
    columns=["variant", "ansatz", "n", "depth", "parameters", "cx"],
)
SAME = pd.DataFrame(
    {"n": [5], "depth": 3, "binary_qubits": 9, "onehot_qubits": 17, "difference": 1e-16}
)


@pytest.fixture
def rates(make_rates):
    def make(usual=(20, 70), other=(30, 90)):
        found = make_rates(
            ("default", "swap", 5, 3, [40, 100]),
            ("default", "swap", 5, 1, [10, 50]),
            ("default", "swap", 5, 2, [25, 85]),
            (OTHER, "onehot", 5, 0, other),
            ("default", CONTROL, 5, 1, [20, 70]),
            ("default", CONTROL, 5, 2, [30, 80]),
            ("default", CONTROL, 5, 3, [20, 60]),
            (OTHER, CONTROL, 5, 1, [0, 0]),
            (OTHER, CONTROL, 5, 2, [0, 0]),
            (OTHER, CONTROL, 5, 3, [35, 85]),
        )
        # These rows come in the other order, so a lead must pair them by instance.
        return pd.concat([found, make_rates(("default", "onehot", 5, 0, usual))[::-1]])

    return make


@pytest.fixture
def results(rates, monkeypatch):
    monkeypatch.setattr(verdicts, "MIN_POOL", 2)
    return lambda *given, **named: LeadResults(
        compare(with_gates(rates(*given, **named), GATES)), SAME
    )


def judged(lead, cause, departures=(), **where):
    claim, *_ = find_claims("lead_cause", cause=cause, **where)
    return judge_lead(claim, lead, list(departures))


def test_the_table_matches_each_set_ups_own_budget(results, lines):
    usual, other = "5 | one-hot, default |", f"5 | one-hot, {OTHER} |"
    coins, other_coins = "5 | classical, default |", f"5 | classical, {OTHER} |"
    assert lines(lead_table(results().leads)) == [
        "n | rival | comparison | L | rival's L | angles | rival's angles | lean CX | "
        "rival's lean CX | success, % | rival's success, % | lead, points | low | high",
        f"{usual} best depth | 3 |  | 9 | 6 | 60 | 50 | 70 | 45 | 25 | 20 | 30",
        f"{usual} at most equal angles | 2 |  | 6 | 6 | 40 | 50 | 55 | 45 | 10 | 5 | 15",
        f"{usual} at least equal angles | 2 |  | 6 | 6 | 40 | 50 | 55 | 45 | 10 | 5 | 15",
        f"{usual} at most equal lean CX | 2 |  | 6 | 6 | 40 | 50 | 55 | 45 | 10 | 5 | 15",
        f"{usual} at least equal lean CX | 3 |  | 9 | 6 | 60 | 50 | 70 | 45 | 25 | 20 | 30",
        f"{other} best depth | 3 |  | 9 | 6 | 60 | 30 | 70 | 60 | 10 | 10 | 10",
        f"{other} at most equal angles | 2 |  | 6 | 6 | 40 | 30 | 55 | 60 | -5 | -5 | -5",
        f"{other} at least equal angles | 2 |  | 6 | 6 | 40 | 30 | 55 | 60 | -5 | -5 | -5",
        f"{other} at most equal lean CX | 1 |  | 3 | 6 | 20 | 30 | 30 | 60 | -30 | -40 | -20",
        f"{other} at least equal lean CX | 2 |  | 6 | 6 | 40 | 30 | 55 | 60 | -5 | -5 | -5",
        f"{coins} best depth | 3 | 2 | 9 |  | 60 |  | 70 | 55 | 15 | 10 | 20",
        f"{other_coins} best depth | 3 | 3 | 9 |  | 60 |  | 70 | 60 | 10 | 5 | 15",
        f"{coins} equal depth | 1 | 1 | 3 |  | 20 |  | 30 | 45 | -15 | -20 | -10",
        f"{coins} equal depth | 2 | 2 | 6 |  | 40 |  | 55 | 55 | 0 | -5 | 5",
        f"{coins} equal depth | 3 | 3 | 9 |  | 60 |  | 70 | 40 | 30 | 20 | 40",
        f"{other_coins} equal depth | 3 | 3 | 9 |  | 60 |  | 70 | 60 | 10 | 5 | 15",
    ]


def test_the_figure_draws_each_mean_at_its_cost(rates):
    angles, cx, depth = (
        [marks.get_xydata().tolist() for marks, *_ in axes.containers]
        for axes in plot_lead(with_gates(rates(), GATES)).axes
    )
    assert angles == [[[3, 30], [6, 55], [9, 70]], [[6, 45]], [[6, 60]]]
    assert cx == [[[20, 30], [40, 55], [60, 70]], [[50, 45]], [[30, 60]]]
    assert [[y for _, y in line] for line in depth] == [[30, 55, 70], [45, 55, 40], [0, 0, 60]]


@pytest.mark.parametrize(
    ("cause", "expected"),
    [
        ("encoding", ("differs", 0, None, None, None)),
        ("parameterisation", ("reproduced", 10, 10, 10, OTHER)),
        ("coherence", ("not claimed", 10, 5, 15, OTHER)),
        ("angles", ("not claimed", -5, -5, -5, OTHER)),
        ("lean CX", ("not claimed", -30, -40, -20, OTHER)),
    ],
)
def test_the_ledgers_rows(cause, expected, results):
    row = judged(results(), cause)
    assert (row.verdict, row.ours, row.low, row.high, row.setting) == expected


def test_a_note_gives_both_sides_of_a_budget_and_both_set_ups(results):
    assert judged(results(), "lean CX").note.startswith(
        "From below, L = 1 is behind, −30.0 (−40.0 to −20.0) points, against one-hot's best "
        "convention. Against our default, L = 2 is ahead, 10.0 (5.0 to 15.0). From above, L = 2 "
    )


def test_the_parameterisation_must_lead_under_every_convention(results, rates):
    split, lost = results(other=(100, 100)), results(usual=(80, 100), other=(100, 100))
    assert judged(split, "parameterisation").verdict == "inconclusive"
    assert judged(lost, "parameterisation").verdict == "inconclusive"  # a tie on one instance
    without_the_deepest = with_gates(rates((80, 100), (100, 100)).query("depth < 3"), GATES)
    behind = LeadResults(compare(without_the_deepest), SAME)
    assert judged(behind, "parameterisation").verdict == "differs"
    unsettled = results()._replace(encoding=SAME.assign(difference=0.25))
    for cause in ("parameterisation", "encoding"):
        assert judged(unsettled, cause).verdict == "inconclusive"


def test_what_the_paper_does_not_claim_never_differs(results):
    lost, claims = results(usual=(100, 100), other=(100, 100)), find_claims("lead_cause", n=5)
    assert "not claimed" in list(Verdict)
    for claim in claims:
        is_ours = judge_lead(claim, lost, []).verdict == Verdict.NOT_CLAIMED
        assert is_ours == (claim.paper == "not claimed")
    assert [claim.kind for claim in find_claims("lead_cause")] == ["exact"] + ["statistical"] * 8


def test_no_verdict_without_the_runs_for_it(results, rates, monkeypatch):
    lead = results()
    shallow = LeadResults(compare(with_gates(rates().query("depth < 2"), GATES)), SAME)
    doubtful = [
        judged(lead, "angles", ["its instances are your own"]),
        judged(lead, "coherence", n=6),
        judged(shallow, "angles"),
    ]
    monkeypatch.setattr(verdicts, "MIN_POOL", 3)
    doubtful.append(judged(lead, "parameterisation"))
    assert {(row.verdict, row.ours) for row in doubtful} == {("not checkable", None)}


def test_an_unknown_cause_is_refused(results):
    claim, *_ = find_claims("lead_cause")
    with pytest.raises(InputError, match="unknown cause 'luck'"):
        judge_lead(claim.but(where={"cause": "luck"}), results(), [])


def test_the_results_are_read_from_three_tables(rates, results, tmp_path):
    folder = tmp_path / "supplementary/data/lead"
    folder.mkdir(parents=True)
    for name, table in {"rates": rates(), "gates": GATES, "encoding": SAME}.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    assert load_lead(Publisher(tmp_path)).leads["lead"].tolist() == results().leads["lead"].tolist()


@pytest.mark.slow
def test_rendering_needs_neither_torch_nor_qiskit():
    modules = ", ".join(f"vqtsp.audit.lead.{name}" for name in ("verdicts", "report"))
    code = f"import sys, {modules}; assert not {{'torch', 'qiskit'}} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_swaps_on_one_hot_registers_by_hand(make_instance):
    """The first angle sets the ancilla with probability 1/4, and the second block then swaps."""
    ansatz = measure.SwapOnOneHot(make_instance(4), 1)
    circuit = ansatz.circuit([np.pi / 6, 1])
    found = tour_probabilities(circuit, ansatz.encoding)
    assert found == pytest.approx({(0, 1, 2, 3): 0.75, (0, 1, 3, 2): 0.25})
    assert (circuit.num_qubits, circuit.count_ops()["cswap"]) == (10, 6)


def test_the_encodings_agree_and_the_check_would_notice_otherwise(make_instance):
    same = {"n": 6, "depth": 5, "binary_qubits": 16, "onehot_qubits": 26, "difference": 0}
    assert measure.encoding_effect(6, 5) == pytest.approx(same, abs=1e-12)
    other = measure.SwapOnOneHot(make_instance(4), 2, rotate_first=True)
    assert measure.largest_difference(SwapAnsatz(make_instance(4), 2), other) > 0.01


def test_the_gates_are_the_lean_ones(tmp_path):
    tasks = [task for task in circuits.tasks(load_config()) if (task.n, task.depth) == (5, 4)]
    measure.count_lean_gates(tasks, tmp_path / "gates.csv")
    (row,) = pd.read_csv(tmp_path / "gates.csv").itertuples()
    assert (row.ansatz, row.parameters) == ("swap", 12)
    assert 3 * 22 <= row.cx < 5 * 22  # 22 swaps act, and a usual one takes at least 5


def test_the_default_plan_is_fresh_compiled_and_gives_both_rivals_their_set_ups():
    config = load_config()
    work = audit.plan(config)
    tasks, others = work.tasks["lead"], [each for each in work.instances if each.folder != "lead"]
    assert all(not 30000 - each.count < each.first < 30300 for each in others)
    assert (tasks[0].first, tasks[0].count) == (30000, 300)
    assert all(t.in_bulk and t.recipe.suits_compiled_trainer(t.ansatz, t.n) for t in tasks)
    variants = pd.DataFrame(map(dict, tasks)).groupby("ansatz")["variant"].nunique()
    starts = len(config.audit.lead.control_starts)
    assert variants.to_dict() == {"swap": 1, "onehot": 6, CONTROL: 1 + starts}


def test_an_old_configuration_stays_small():
    config = load_config(PROJECT / "tests/release/v0_2/smoke.yaml")
    config = config.but(training=config.training.but(ansatz_options={"mine": 1}))
    tasks = circuits.tasks(config)
    assert {(task.count, task.starts) for task in tasks} == {(3, 4)}
    assert not any("mine" in task.recipe.ansatz_options for task in tasks)
