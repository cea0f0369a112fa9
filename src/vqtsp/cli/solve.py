"""`vqtsp solve`, `vqtsp exact` and `vqtsp export`."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from typer import Argument, Option

from vqtsp.cli.output import AsJson, note, print_result, progress
from vqtsp.errors import InputError
from vqtsp.files import require_writable, write_text


def _settles(text: str, *names: str) -> Any:
    return Option(*names, help=text, rich_help_panel="For an ambiguous file", show_default=False)


File = Annotated[Path, Argument(help="TSPLIB, CSV, TSV, text, JSON, .npy or .xlsx.")]
Kind = Annotated[
    Literal["matrix", "coordinates", "latlon"] | None, _settles("What the numbers are.")
]
Missing = Annotated[
    Literal["forbid", "mirror"] | None,
    _settles("-1 or a blank means no road, or the length of the way back."),
]
Decimal = Annotated[Literal["point", "comma"] | None, _settles("The decimal mark.")]
Diagonal = Annotated[
    bool | None, _settles("Whether a triangle has its diagonal.", "--diagonal/--no-diagonal")
]
Encoding = Annotated[str | None, _settles("Such as cp1251.")]
Sheet = Annotated[str | None, _settles("Of a workbook.")]


def _read(context: typer.Context, file: Path) -> Any:
    from vqtsp.problem.readers.read import read_instance
    from vqtsp.settings.reading import ReadOptions

    options = {name: context.params[name] for name in ReadOptions.model_fields}
    return read_instance(file, note=note, **options)


def _route(names: list[str]) -> str:
    return " -> ".join([*names, names[0]])


def solve(
    context: typer.Context,
    file: File,
    method: Annotated[
        str | None,
        Option(help="swap, onehot or divide.", show_default="swap up to 10 cities, then divide"),
    ] = None,
    depth: Annotated[int | None, Option(min=1, help="Layers.", show_default="by size")] = None,
    starts: Annotated[
        int | None, Option(min=1, help="Random starts.", show_default="by size")
    ] = None,
    seed: Annotated[int, Option(min=0, help="Of the starts.")] = 0,
    objective: Annotated[
        str | None, Option(help="energy, gibbs or cvar.", show_default="gibbs")
    ] = None,
    plot: Annotated[
        Path | None, Option(help="Draw the tour and the convergence: PNG, PDF or SVG.")
    ] = None,
    save: Annotated[
        Path | None, Option(help="Keep the instance and the angles, for export.")
    ] = None,
    as_json: AsJson = False,
    kind: Kind = None,
    missing: Missing = None,
    decimal: Decimal = None,
    diagonal: Diagonal = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
) -> None:
    """Train a simulated circuit on your instance, and print its likeliest tour."""
    from vqtsp.solving.choice import choose_method

    instance = _read(context, file)
    if plot and plot.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(f"--plot {plot}: the name must end in .png, .pdf or .svg")
    require_writable([path for path in (plot, save) if path], keep=file)
    if not method:
        note(f"Method: {choose_method(instance.n, method)}, chosen for {instance.n} cities.")
    from vqtsp.solving import solve as solver

    with progress("Training steps") as advance:
        options: dict[str, Any] = {"depth": depth, "starts": starts, "seed": seed}
        solution = solver.solve(instance, method, objective=objective, progress=advance, **options)
    result = solution.summary()
    print_result(result, _lines(result), as_json)
    if save:
        solution.save(save)
    if plot:
        from vqtsp.report.images import save_figure
        from vqtsp.report.solution_plot import plot_solution

        save_figure(plot_solution(solution), plot)
    if not solution.tour:
        raise InputError("no start ended on a valid tour. More --starts may help, if one exists")


def _lines(result: dict[str, Any]) -> dict[str, object]:
    lines: dict[str, object] = {"Tour": "none"}
    if result["tour"]:
        lines = {
            "Tour": _route(result["names"]),
            "Length": f"{result['length']:.10g}",
            "Probability": f"{result['probability']:.4f}",
        }
    if result["optimal_length"] is not None:
        gap = "" if result["gap"] is None else f" (gap {result['gap']:.2%})"
        lines["Exact optimum"] = f"{result['optimal_length']:.10g}{gap}"
    depth = f", depth {result['depth']}" if result["depth"] else ""
    each = f" in each of {result['circuits']} circuits" if result["circuits"] > 1 else ""
    return lines | {
        "Method": f"{result['method']}{depth}, {result['objective']}, {result['starts']} starts",
        "Qubits": f"{result['qubits']}{each}",
        "Gates": ", ".join(f"{count} {name}" for name, count in result["gates"].items()) + each,
    }


def exact(
    context: typer.Context,
    file: File,
    as_json: AsJson = False,
    kind: Kind = None,
    missing: Missing = None,
    decimal: Decimal = None,
    diagonal: Diagonal = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
) -> None:
    """Find an optimal tour classically, by Held-Karp, for up to 20 cities."""
    from vqtsp.solving import exact as solver

    instance = _read(context, file)
    tour, length = solver.exact(instance)
    names = [instance.names[city] for city in tour]
    lines = {"Tour": _route(names), "Length": f"{length:.10g}"}
    print_result({"tour": tour, "names": names, "length": length}, lines, as_json)


def export(
    file: Annotated[Path, Argument(help="A solution from `vqtsp solve --save`.")],
    kind: Annotated[
        Literal["qasm2", "qasm3", "hamiltonian"],
        Option("--format", help="OpenQASM, or the Pauli sum as JSON."),
    ] = "qasm3",
    out: Annotated[Path | None, Option(help="In place of standard output.")] = None,
    as_json: AsJson = False,
) -> None:
    """Write a saved solution's circuit or Hamiltonian. Bit j of a result is data qubit j."""
    from vqtsp.solving import export as exporter
    from vqtsp.solving.solution import load_solution

    require_writable([out] if out else [], keep=file)
    text = exporter.export(load_solution(file), kind)
    if out:
        write_text(out, text)
    elif as_json and kind != "hamiltonian":
        print_result({"format": kind, "qasm": text}, {}, as_json)
    else:
        print(text, end="")
