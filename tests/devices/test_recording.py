import json

import pytest

from vqtsp import InputError
from vqtsp.devices.emulator import Emulator
from vqtsp.devices.recording import appending, read_recording
from vqtsp.devices.session import job_count
from vqtsp.devices.trajectory import record, replay
from vqtsp.errors import DeviceError
from vqtsp.project import PROJECT


class Counting(Emulator):
    def __init__(self, noise, path):
        super().__init__(noise, 0)
        self.path, self.sent = path, []

    def measure(self, job, attempt):
        assert len(read_recording(self.path).entries) == job.number, "the last result is on disk"
        self.sent.append(job.number)
        return super().measure(job, attempt)


def test_replay_gives_the_run(experiment, noise, path):
    assert record(experiment, path, Counting(noise, path)) == replay(path)
    assert len(read_recording(path).entries) == job_count(experiment.method, False) == 28


def test_a_run_cut_anywhere_resumes_to_the_same_bytes(experiment, noise, path):
    unbroken = record(experiment, path, Emulator(noise, 0))
    data = path.read_bytes()
    ends = [index + 1 for index, byte in enumerate(data) if byte == ord("\n")]
    for cut in [0, 9, 200, ends[0], ends[3] - 30, ends[9] - 1, ends[9], ends[9] + 1, len(data)]:
        path.write_bytes(data[:cut])
        source = Counting(noise, path)
        assert record(experiment, path, source) == unbroken
        assert path.read_bytes() == data
        assert source.sent == list(range(sum(end - 1 <= cut for end in ends[1:]), 28))


def test_another_experiment_is_refused_and_the_file_kept(experiment, noise, path):
    record(experiment, path, Emulator(noise, 0))
    data = path.read_bytes()
    longer = experiment.but(method=experiment.method.but(iterations=3))
    with pytest.raises(InputError, match=r"method\.iterations is 2 in the recording, but 3"):
        record(longer, path, Emulator(noise, 0))
    with pytest.raises(InputError, match=r"noise\.shots is 1024"):
        record(experiment, path, Emulator(noise.but(shots=5), 0))
    assert path.read_bytes() == data


def edit(line, **changes):
    return lambda lines: [
        *lines[:line],
        json.dumps(json.loads(lines[line]) | changes),
        *lines[line + 1 :],
    ]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (edit(0, version=3), "version 3 is unknown"),
        (edit(10, angles=[0.0] * 4), r"job 9\.angles\[0\] is 0\.0"),
        (edit(10, result=[0.4, 0.3, 0.2, 0.1]), r"job 16\.angles\[0\]"),
        (edit(10, result=[1]), "job 9: the answer is not a list of 4 or 8"),
        (lambda lines: lines[:5] + lines[6:], r"job 4\.job is 5"),
        (lambda lines: lines + lines[-1:], "29 jobs"),
        (lambda lines: lines[:9], "unfinished, with 8 of 28 jobs"),
        (lambda lines: [*lines[:5], "{oops", *lines[6:]], "line 6 is damaged"),
        (lambda lines: [], "no measurements"),
    ],
)
def test_replay_names_the_first_difference(experiment, noise, path, damage, message):
    record(experiment, path, Emulator(noise, 0))
    path.write_text("".join(line + "\n" for line in damage(path.read_text().splitlines())))
    with pytest.raises(InputError, match=message):
        replay(path)


@pytest.mark.parametrize("text", ["my notes", "a,b\n1,2\n", '{"some": "json"}'])
def test_a_foreign_file_is_left_alone(experiment, noise, path, text):
    path.write_text(text)
    with pytest.raises(InputError, match="NMR recording"):
        record(experiment, path, Emulator(noise, 0))
    assert path.read_text() == text


def test_two_runs_cannot_share_a_recording(experiment, noise, path):
    with appending(path), pytest.raises(InputError, match="another run"):
        record(experiment, path, Emulator(noise, 0))


def test_a_bad_calibration_is_kept_and_measured_again(experiment, noise, path):
    class Stuck(Emulator):
        def measure(self, job, attempt):
            return [0.7, 0.1, 0.1, 0.1]

    with pytest.raises(DeviceError, match="singular"):
        record(experiment, path, Stuck(noise, 0))
    kept = path.read_bytes()
    assert record(experiment, path, Emulator(noise, 0)) == replay(path)
    assert path.read_bytes().startswith(kept)


def test_a_version_1_recording_still_opens():
    summary = replay(PROJECT / "tests/release/v0_1/emulated-v1.jsonl").summary
    assert summary["tour"] == [0, 1, 3, 4, 2]
    assert summary["loss"] == pytest.approx(148.707314)
    assert summary["emulated"]
