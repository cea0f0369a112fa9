"""`vqtsp nmr`."""

import time
from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from typer import Option

import vqtsp
from vqtsp.cli import solve
from vqtsp.cli.output import AsJson, note, print_result, progress
from vqtsp.errors import InputError
from vqtsp.files import require_writable

app = typer.Typer(
    help="Run the five-city experiment on an NMR or gate device.", no_args_is_help=True
)
ADDRESS_HELP = (
    "Send the jobs to ws://HOST:PORT, tcp://HOST:PORT or qiskit://NAME. An NMR device's login is "
    "read from VQTSP_NMR_ACCOUNT and VQTSP_NMR_PASSWORD."
)
Preset = Annotated[
    str | None,
    Option(
        help="Take the noise and the link's settings from this device of the configuration.",
        show_default="its first",
    ),
]
ConfigFile = Annotated[Path | None, Option(help="Follow this workflow configuration.")]
TimeoutOption = Annotated[
    float | None, Option(help="Give a job so many seconds from its start.", show_default="600")
]
PatienceOption = Annotated[
    float | None,
    Option(help="Wait so many seconds for a lost link or a busy device.", show_default="6 hours"),
]
CzName = Annotated[
    str | None, Option(help="Call the CZ gate by this name, over ws://.", show_default="ZCON")
]


@app.command(epilog="Example: vqtsp nmr run --device ws://127.0.0.1:55444 --recording raw.jsonl")
@solve.with_reader_options
def run(
    recording: Annotated[Path, Option(help="Each result is appended here. A rerun resumes.")],
    device: Annotated[
        str | None, Option(metavar="ADDRESS", help=ADDRESS_HELP, show_default="the emulator")
    ] = None,
    instance: Annotated[
        Path | None, Option(help="Read the five cities from this file.", show_default="generated")
    ] = None,
    optimiser: Annotated[
        Literal["spsa", "annealed"] | None,
        Option(help="Use the paper's SPSA, or anneal from several starts.", show_default="spsa"),
    ] = None,
    iterations: Annotated[
        int | None, Option(min=1, help="Spend the jobs of so many iterations.", show_default="120")
    ] = None,
    mitigation: Annotated[
        Literal["raw", "ibu", "inversion"], Option(help="Correct readout error in this way.")
    ] = "raw",
    start: Annotated[
        Literal["random", "warm"], Option(help="Begin at random angles, or near the known optimum.")
    ] = "random",
    seed: Annotated[
        int | None, Option(min=0, help="Seed the starts and the probes.", show_default="0")
    ] = None,
    preset: Preset = None,
    config: ConfigFile = None,
    timeout: TimeoutOption = None,
    patience: PatienceOption = None,
    cz_name: CzName = None,
    as_json: AsJson = False,
    **reading: Any,
) -> None:
    """Check the device, optimise one trajectory, and record every measurement."""
    from vqtsp.devices.emulator import Emulator
    from vqtsp.devices.patience import forecast
    from vqtsp.devices.registry import device_at
    from vqtsp.devices.trajectory import record
    from vqtsp.nmr.experiment import make_experiment
    from vqtsp.problem.generate import numbered_instance
    from vqtsp.settings.config import load_config
    from vqtsp.settings.nmr import CITIES

    settings = load_config(config)
    nmr, preset = settings.nmr, settings.nmr.device_name(preset)
    method = nmr.method.but(start=start, **_given(iterations=iterations, optimiser=optimiser))
    if method.optimiser == "annealed" and start == "warm":
        raise InputError("the optimiser 'annealed' never sees the optimum, so it has no warm start")
    if instance:
        cities = vqtsp.read_instance(instance, note=note, **reading)
    else:
        cities = numbered_instance(CITIES, nmr.instance, settings.seed, settings.instances.weights)
    experiment = make_experiment(
        cities, method, settings.seed if seed is None else seed, mitigation
    )
    changes = _given(timeout=timeout, patience=patience, cz_name=cz_name)
    link = nmr.devices[preset].link.but(address=device, **changes)
    if device:
        source = device_at(link, note)
    else:
        source = Emulator(nmr.noise_of(preset), experiment.seed, preset, mitigation)
    announce = device is not None
    with progress("Jobs") as advance:

        def before_job(done: int, total: int) -> None:
            nonlocal announce
            if announce:
                note(forecast(total - done, link) + (f". Resuming after {done}." if done else "."))
                announce = False
            advance(done, total)

        trajectory = record(experiment, recording, source, before_job, note=note)
    _report(trajectory.summary, as_json, {})


@app.command(epilog="Example: vqtsp nmr check --device tcp://127.0.0.1:8181")
def check(
    device: Annotated[str, Option(metavar="ADDRESS", help=ADDRESS_HELP)],
    preset: Preset = None,
    config: ConfigFile = None,
    timeout: TimeoutOption = None,
    patience: PatienceOption = None,
    cz_name: CzName = None,
    as_json: AsJson = False,
) -> None:
    """Find a device's bit order, and check its angles and its CZ gate, in a few jobs."""
    from vqtsp.devices.patience import forecast
    from vqtsp.devices.registry import device_at
    from vqtsp.devices.self_check import JOBS, check_device
    from vqtsp.settings.config import load_config

    nmr = load_config(config).nmr
    changes = _given(timeout=timeout, patience=patience, cz_name=cz_name)
    link = nmr.devices[nmr.device_name(preset)].link.but(address=device, **changes)
    note(forecast(JOBS, link) + ".")
    result = check_device(device_at(link, note), note)
    lines = {
        "Data": _data(result),
        "Self-check": "passed",
        "Bit order": f"qubit 0 is the {result['bit_order']} bit of a result",
        "Readout fidelities": ", ".join(f"{each:.3f}" for each in result["fidelities"]),
    }
    print_result(result, lines, as_json)


@app.command(epilog="Example: vqtsp nmr replay raw.jsonl ibu.jsonl --plot curves.pdf")
def replay(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Read these recordings.")],
    plot: Annotated[
        Path | None,
        Option(help="Draw their curves into this PNG, PDF or SVG file, finished or not."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Rebuild trajectories from their recordings alone."""
    from vqtsp.devices import trajectory

    if not plot:
        results = [trajectory.replay(file).summary for file in files]
    else:
        from vqtsp.paper.device_runs.recordings import plot_recordings
        from vqtsp.publishing.style import require_image_name, save_figure

        require_image_name(plot)
        for file in files:
            require_writable([plot], keep=file)
        found = {file: trajectory.replay(file, so_far=True) for file in files}
        save_figure(plot_recordings(found), plot)
        results = [found[file].summary for file in files]
    if len(files) > 1 and as_json:
        print_result({"recordings": results}, {}, as_json)
        return
    for file, result in zip(files, results, strict=True):
        _report(result, as_json, {"Recording": file} if len(files) > 1 else {})


@app.command(epilog="Example: vqtsp nmr drop-job raw.jsonl")
def drop_job(file: Annotated[Path, typer.Argument(help="Append to this recording.")]) -> None:
    """Give up a gate device's cancelled or lost job, so that the next run sends it again."""
    from vqtsp.devices import recording

    note(f"Dropped the job {recording.drop_job(file)}. The next run sends its circuits again.")


@app.command(epilog="Example: vqtsp nmr stand-in --port 55444 --seconds 0.1")
def stand_in(
    protocol: Annotated[
        Literal["ws", "tcp", "lab-ws"],
        Option(help="Speak Triangulum's protocol, or Gemini Lab's over TCP or a WebSocket."),
    ] = "ws",
    port: Annotated[
        int | None,
        Option(
            min=0,
            max=65535,
            help="Listen here. 0 takes any free port.",
            show_default="the device's",
        ),
    ] = None,
    preset: Preset = None,
    seconds: Annotated[float, Option(min=0, help="Take so many seconds for each job.")] = 0,
    config: ConfigFile = None,
) -> None:
    """Serve an emulated device on this machine, for rehearsal. It prints its address."""
    from vqtsp.devices.gemini_lab import LabStandIn, LabWebSocketStandIn
    from vqtsp.devices.triangulum import StandIn
    from vqtsp.settings.config import load_config
    from vqtsp.settings.nmr import DEFAULT_PORTS

    nmr = load_config(config).nmr
    kinds: dict[str, Any] = {"ws": StandIn, "tcp": LabStandIn, "lab-ws": LabWebSocketStandIn}
    usual_port = DEFAULT_PORTS["ws" if protocol == "ws" else "tcp"]
    server = kinds[protocol](nmr.noise_of(nmr.device_name(preset)), seconds)
    with server.serving(usual_port if port is None else port) as address:
        print(address, flush=True)
        note("This is a stand-in: its answers are emulated. Ctrl-C stops it.")
        while True:
            time.sleep(1)  # on Windows, Ctrl-C does not end a wait without a limit


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _data(result: dict[str, Any]) -> str:
    return "emulated" if result["emulated"] else "measured on a device"


def _report(result: dict[str, Any], as_json: bool, heading: dict[str, Path]) -> None:
    if "jobs" in result:
        unfinished = {"Data": _data(result), "Unfinished": "{} of {} jobs".format(*result["jobs"])}
        print_result(result, heading | unfinished, as_json)
        return
    tour = "none: the likeliest final state is infeasible"
    if result["feasible"]:
        tour = f"{solve.route(result['names'])}, of length {result['length']:g}"
    start = "warm, from the known optimum" if result["start"] == "warm" else "random angles"
    if result["optimiser"] == "annealed":
        start += f", annealed: the best of {result['starts']}"
    lines = {
        "Data": _data(result),
        "Start": start,
        "Mitigation": result["mitigation"],
        "Tour": tour,
        "Optimal length": f"{result['optimal_length']:g}",
        "Loss": f"{result['loss']:.2f}",
        "Target probability": f"{result['target_probability']:.3f}",
    }
    print_result(result, heading | lines, as_json)
