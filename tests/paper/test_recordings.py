import json

import pytest
from typer.testing import CliRunner

from vqtsp import InputError
from vqtsp.cli.main import app
from vqtsp.devices.trajectory import replay
from vqtsp.paper.device_runs.recordings import plot_recordings
from vqtsp.settings.config import load_config

NMR = load_config().nmr


@pytest.fixture
def recorded(emulated_run, tmp_path):
    """A recording of the pentagon, and a copy that was caught in the middle of a line."""

    def make(optimiser, jobs):
        method = NMR.method.but(iterations=30, optimiser=optimiser)
        whole = emulated_run(method, jobs, "ibu", NMR.noise_of("gemini_pro"))
        path, growing = tmp_path / f"{jobs}-ibu.jsonl", tmp_path / f"_$growing{jobs}$.jsonl"
        lines = path.read_text().splitlines(keepends=True)
        growing.write_text("".join(lines[: 1 + jobs]) + lines[1 + jobs][:20])
        return whole, path, growing

    return make


# Four jobs calibrate, four measure a state, and an iteration has two states.
@pytest.mark.parametrize(
    ("optimiser", "jobs", "points"), [("spsa", 30, 3), ("spsa", 247, 30), ("annealed", 131, 16)]
)
def test_an_unfinished_recording_gives_the_points_that_it_has(recorded, optimiser, jobs, points):
    whole, path, growing = recorded(optimiser, jobs)
    so_far = replay(growing, so_far=True)
    assert so_far.points == whole.points[:points]
    assert so_far.summary == {"emulated": True, "jobs": [jobs, len(whole.jobs)]}
    assert replay(path, so_far=True).points == whole.points


@pytest.mark.parametrize("jobs", [2, 6])
def test_a_recording_without_a_point_says_so(recorded, jobs):
    with pytest.raises(InputError, match="has no point yet"):
        replay(recorded("spsa", jobs)[2], so_far=True)


def test_recordings_share_a_figure_that_calls_them_emulated(recorded, tmp_path):
    whole, path, growing = recorded("annealed", 60)
    figure = plot_recordings({each: replay(each, so_far=True) for each in (path, growing)})
    loss, target = figure.axes
    assert list(loss.lines[0].get_ydata()) == [point["loss"] for point in whole.points]
    assert target.lines[0].get_ydata()[-1] == whole.summary["target_probability"]
    labels = [text.get_text() for text in figure.legends[0].texts]
    assert "emulated, IBU, annealed, 60 of 236 jobs" in labels[-1]
    command = ["nmr", "replay", str(path), str(growing), "--json", "--plot", f"{tmp_path}/a.png"]
    done, unfinished = json.loads(CliRunner().invoke(app, command).stdout)["recordings"]
    assert done["optimal_length"] == 5 and unfinished["jobs"] == [60, 236]
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
