"""`vqtsp solve`, `vqtsp exact` and `vqtsp export`."""

import inspect
from collections.abc import Callable
from math import ceil
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

import vqtsp
from vqtsp.cli.output import AsJson, note, print_result, progress
from vqtsp.devices.patience import duration
from vqtsp.errors import InputError
from vqtsp.files import require_writable, write_text
from vqtsp.limits import choose_method

QUICKLY_PROVED_CITIES = 150


def _by_size(text: str) -> Any:
    return Option(min=1, help=text, show_default="by size")


def _settles(text: str, *names: str) -> Any:
    return Option(*names, help=text, rich_help_panel="For an ambiguous file", show_default=False)


def _switch(text: str, flags: str) -> Any:
    return Annotated[bool | None, _settles(text, flags)]


InputFile = Annotated[Path, Argument(help="Read TSPLIB, CSV, text, Markdown, JSON, .npy or .xlsx.")]
# The type, help and flags of each option that settles an ambiguous file.
READER_OPTIONS = {
    "kind": Annotated[
        Literal["matrix", "coordinates", "latlon", "lonlat", "edges"] | None,
        _settles("Say what the numbers are."),
    ],
    "missing": Annotated[
        Literal["forbid", "mirror"] | None,
        _settles("Say whether -1, NA or a blank means no road, or the length of the way back."),
    ],
    "decimal": Annotated[Literal["point", "comma"] | None, _settles("Name the decimal mark.")],
    "diagonal": _switch("Say whether a triangle has its diagonal.", "--diagonal/--no-diagonal"),
    "encoding": Annotated[str | None, _settles("Name the text encoding, such as cp1251.")],
    "sheet": Annotated[str | None, _settles("Name the sheet to read from a workbook.")],
    "no_road": Annotated[float | None, _settles("Name the number that means no road, such as 0.")],
    "transpose": _switch("Say that rows are destinations.", "--transpose"),
    "measure": Annotated[
        str | None, _settles("Name the column or key to minimise, such as durations.")
    ],
    "header": _switch("Say whether a first row of numbers is a header.", "--header/--no-header"),
    "totals": _switch("Say whether margins that sum the rest are totals.", "--totals/--no-totals"),
    "one_way": _switch("Say whether listed roads lead one way.", "--one-way/--two-way"),
    "pick": Annotated[
        str | None, _settles("Choose one of several instances, by its title or its number.")
    ],
}
StartOption = Annotated[
    str | None, Option(metavar="CITY", help="Begin at this city.", show_default="the first")
]
OpenOption = Annotated[bool, Option("--open", help="Find a path that does not return.")]
EndOption = Annotated[
    str | None, Option(metavar="CITY", help="End the open path at this city.", show_default="any")
]


def with_reader_options(command: Callable[..., None]) -> Callable[..., None]:
    """Spell out a command's `**reading`, since Typer finds options in a function's signature."""
    signature = inspect.signature(command)
    *own, _ = signature.parameters.values()
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
        for name, kind in READER_OPTIONS.items()
    ]
    command.__signature__ = signature.replace(parameters=own + added)  # type: ignore[attr-defined]
    return command


def route(names: list[str], is_open: bool = False) -> str:
    return " -> ".join(names if is_open else names + names[:1])


def _length(length: float) -> str:
    """A whole number keeps every digit, as far as a float has them."""
    return f"{length:.16g}" if length.is_integer() else f"{length:.10g}"


def _ends(
    instance: "vqtsp.Instance", start: str | None, is_open: bool, end: str | None
) -> dict[str, Any]:
    if is_open and start is None:
        note(f"The path begins at the first city, {instance.names[0]}. --start names another.")
    return {"start": start, "open": is_open, "end": end}


def _say_how_long(seconds: float) -> None:
    note(f"Training should take about {duration(ceil(seconds))}.")


@with_reader_options
def solve(
    file: InputFile,
    method: Annotated[
        str | None,
        Option(
            help="Use swap, onehot, bubble, insertion, grover or divide.",
            show_default="swap to 10 cities, then divide",
        ),
    ] = None,
    depth: Annotated[int | None, _by_size("Give the circuit this many layers.")] = None,
    starts: Annotated[int | None, _by_size("Train from this many random starts.")] = None,
    seed: Annotated[int, Option(min=0, help="Seed for the random starting angles.")] = 0,
    objective: Annotated[
        str | None,
        Option(
            help="Minimise energy, gibbs, or cvar, whose share grows to 1.", show_default="gibbs"
        ),
    ] = None,
    plot: Annotated[
        Path | None, Option(help="Draw the tour and the convergence in this PNG, PDF or SVG file.")
    ] = None,
    save: Annotated[Path | None, Option(help="Keep the solution in this file, for export.")] = None,
    start: StartOption = None,
    is_open: OpenOption = False,
    end: EndOption = None,
    as_json: AsJson = False,
    **reading: Any,
) -> None:
    """Train a simulated circuit on your instance, and print its likeliest tour."""
    instance = vqtsp.read_instance(file, note=note, **reading)
    if plot:
        from vqtsp.publishing.style import require_image_name

        require_image_name(plot)
    require_writable([path for path in (plot, save) if path], keep=file)
    if not method:
        note(f"Method: {choose_method(instance.n, method)}, chosen for {instance.n} cities.")

    options: dict[str, Any] = {"depth": depth, "starts": starts, "seed": seed}
    options["forecast"] = _say_how_long
    options |= _ends(instance, start, is_open, end)
    with progress("Training steps") as advance:
        solution = vqtsp.solve(instance, method, objective=objective, progress=advance, **options)
    result = solution.summary()
    try:
        if save:
            solution.save(save)
        if plot:
            from vqtsp.publishing.style import save_figure
            from vqtsp.solving.plot import plot_solution

            save_figure(plot_solution(solution), plot)
    finally:  # a closed pipe must not cost the files, nor a full disk the tour
        print_result(result, _lines(result), as_json)
    if not solution.tour:
        raise InputError("no start ended on a valid tour. More --starts may help, if one exists")


def _lines(result: dict[str, Any]) -> dict[str, object]:
    lines: dict[str, object] = {"Tour": "none"}
    if result["tour"]:
        lines = {
            "Tour": route(result["names"], result["open"]),
            "Length": _length(result["length"]),
            "Probability": f"{result['probability']:.4f}",
        }
    if result["optimal_length"] is not None:
        gap = "" if result["gap"] is None else f" (gap {result['gap']:.2%})"
        lines["Exact optimum"] = f"{_length(result['optimal_length'])}{gap}"
    elif bound := result["lower_bound"]:
        gap = f" (gap at most {result['length'] / bound - 1:.2%})" if result["tour"] else ""
        lines["Lower bound"] = f"{_length(bound)}{gap}; no optimum was proved"
    if shorter := result["shorter"]:
        length = _length(shorter["length"])
        lines["Shorter, classically"] = f"{route(shorter['names'], result['open'])} ({length})"
    depth = f", depth {result['depth']}" if result["depth"] else ""
    each = f" in each of {result['circuits']} circuits" if result["circuits"] > 1 else ""
    starts = "1 start" if result["starts"] == 1 else f"{result['starts']} starts"
    return lines | {
        "Method": f"{result['method']}{depth}, {result['objective']}, {starts}",
        "Qubits": f"{result['qubits']}{each}",
        "Gates": ", ".join(f"{count} {name}" for name, count in result["gates"].items()) + each,
    }


@with_reader_options
def exact(
    file: InputFile,
    time_limit: Annotated[
        float | None,
        Option(metavar="SECONDS", help="Past 20 cities, stop then with the best tour and a bound."),
    ] = None,
    start: StartOption = None,
    is_open: OpenOption = False,
    end: EndOption = None,
    as_json: AsJson = False,
    **reading: Any,
) -> None:
    """Find an optimal tour classically, and prove it."""
    from vqtsp.solving.exact import required_route
    from vqtsp.solving.trip import Trip

    instance = vqtsp.read_instance(file, note=note, **reading)
    if instance.n > QUICKLY_PROVED_CITIES and time_limit is None:
        note("So many cities may take very long. --time-limit stops at the best tour so far.")
    trip = Trip(instance, **_ends(instance, start, is_open, end))
    found, doubt, bound = required_route(trip, time_limit)
    lines = {"Tour": route(found.names, is_open), "Length": _length(found.length)}
    if doubt:
        lines["Lower bound"] = f"{_length(bound)}; {doubt}, so this tour is not proved optimal"
    result = found._asdict() | {"open": is_open, "proved": not doubt, "lower_bound": bound}
    print_result(result, lines, as_json)


def export(
    file: Annotated[Path, Argument(help="Read this solution from `vqtsp solve --save`.")],
    kind: Annotated[
        Literal["qasm2", "qasm3", "qasm3-bare", "hamiltonian"],
        Option("--format", help="Choose what to write. Braket and PennyLane need qasm3-bare."),
    ] = "qasm3",
    lean: Annotated[
        bool, Option("--lean", help="Take a cheaper circuit with the same probabilities.")
    ] = False,
    out: Annotated[Path | None, Option(help="Write to this file, not to standard output.")] = None,
    as_json: AsJson = False,
) -> None:
    """Write a saved solution's circuit as OpenQASM, or its Hamiltonian as JSON.

    Bit j of a result is data qubit j.
    """
    from vqtsp.solving.solution import export as exported

    require_writable([out] if out else [], keep=file)
    text = exported(vqtsp.load_solution(file), kind, lean)
    if out:
        write_text(out, text)
    elif as_json and kind != "hamiltonian":
        print_result({"format": kind, "qasm": text}, {}, as_json)
    else:
        print(text, end="")
