"""`vqtsp reproduce`, and the commands that check what it made: `audit`, `verify` and `rerun`."""

import os
import secrets
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Context, Option

from vqtsp.cli.output import AsJson, note, print_result
from vqtsp.errors import InputError
from vqtsp.files import require_writable_folder
from vqtsp.project import PROJECT

Folder = Annotated[Path, typer.Argument(help="Check this folder.")]


def reproduce(
    context: Context,
    out: Annotated[Path, Option(help="Write the results, figures and tables to this folder.")],
    smoke: Annotated[bool, Option("--smoke", help="Try the machinery on a tiny run.")] = False,
) -> None:
    """Run the whole workflow into a folder. Further arguments go to Snakemake."""
    from vqtsp.workflow.launch import launch

    require_writable_folder(out / ".snakemake")
    out.mkdir(parents=True, exist_ok=True)
    fixed = [f"--snakefile={PROJECT / 'Snakefile'}", f"--directory={out.absolute()}"]
    tiny = [f"--configfile={PROJECT / 'config/smoke.yaml'}"] if smoke else []
    # Snakemake changes into the folder. The user's relative paths must keep their meaning.
    os.environ["VQTSP_STARTED_IN"] = str(Path.cwd())
    if paths := os.environ.get("PYTHONPATH"):
        absolute = (str(Path(path).absolute()) for path in paths.split(os.pathsep))
        os.environ["PYTHONPATH"] = os.pathsep.join(absolute)
    launch([*tiny, *context.args, *fixed], out)  # the user's settings come last, and win


def audit(folder: Folder = Path("supplementary"), as_json: AsJson = False) -> None:
    """Recompute every table and verdict from the supplement's data, and check those data."""
    from vqtsp.verify.folder import audit_folder

    found = audit_folder(folder)
    found.not_checked.append("whether training gives the data, of which `verify` tries a sample")
    _report(asdict(found), {}, as_json)


def verify(
    folder: Folder = Path("supplementary"),
    seed: Annotated[int | None, Option(min=0, help="Pick the cells so, and not anew.")] = None,
    cells: Annotated[int, Option(min=1, help="Train so many of each file of rates.")] = 4,
    as_json: AsJson = False,
) -> None:
    """Audit the supplement, and train a random sample of its cells again. No file is changed."""
    from vqtsp.verify.retrain import verify_folder

    seed = secrets.randbelow(10**6) if seed is None else seed
    note(f"Seed: {seed}. To repeat this sample: vqtsp verify --seed {seed}")
    found = verify_folder(folder, seed, cells)
    line = "{cell}: {again} of {runs} succeed, against {stored}. Match: {matches}"
    trained = [f"{len(found['trained'])} cells", *(line.format(**row) for row in found["trained"])]
    untrained = ", ".join(name.removeprefix("data/") for name in found["not_trained"])
    lines = {"Trained again": "\n  ".join(trained), "Not trained again": untrained or "nothing"}
    _report(found, lines, as_json)


def _report(found: dict[str, Any], lines: dict[str, str], as_json: bool) -> None:
    """Print an audit's result below these lines, and fail if it has problems."""
    lines["Checked"] = f"{found['tables']} tables and {found['instances']} instances"
    if found["notebooks"]:
        lines["Checked"] += f", by running {found['notebooks']} notebooks on the data"
    if found["notes"]:
        lines["Note"] = " ".join(found["notes"])
    lines["Problems"] = "\n  ".join([str(len(found["problems"]) or "none"), *found["problems"]])
    lines["Not checked"] = "; ".join(found["not_checked"])
    print_result(found, lines, as_json)
    raise typer.Exit(bool(found["problems"]))


def rerun(
    n: Annotated[int | None, Option("--n", help="The run has so many cities.")] = None,
    instance: Annotated[int | None, Option(help="This is the instance's number, from 0.")] = None,
    start: Annotated[int | None, Option(help="This is the random start's number, from 0.")] = None,
    ansatz: Annotated[str, Option(help="Name swap, onehot or a module of yours.")] = "swap",
    depth: Annotated[int | None, Option(help="Use so many layers. One-hot has none.")] = None,
    config: Annotated[Path | None, Option(help="The sweep had this configuration.")] = None,
    out: Annotated[Path | None, Option(help="The sweep was written to this folder.")] = None,
    device: Annotated[str | None, Option(help="Repeat a seed of this NMR device instead.")] = None,
    seed: Annotated[int, Option(min=0, help="This is that emulated seed's number.")] = 0,
    as_json: AsJson = False,
) -> None:
    """Repeat one run of the sweep or a pool. Compare it with what is stored, and with its gates."""
    from vqtsp.settings.config import load_config
    from vqtsp.verify import rerun as repeated
    from vqtsp.workflow.plan import Plan

    out, files = (out, [config]) if config else (out or repeated.nearest_outputs(), [])
    plan = Plan(dict(load_config(config)) | ({"output": out} if out else {}), files)
    data = plan.root / "supplementary/data"
    if device:
        _repeat_seed(data, device, seed, as_json)
    if n is None or instance is None or start is None:
        raise InputError("name a run by --n, --instance and --start, or an NMR seed by --device")
    study, task = repeated.find_task(plan.tasks, ansatz, n, depth, instance, start)
    cities = plan.instance(task, instance)
    result = repeated.rerun(task, cities, start, plan.results / study, data / study)
    stored = {
        True: "identical",
        False: "DIFFERS (so it may, if it is from another machine or other settings)",
        None: f"NOT COMPARED: none in {plan.results}, or in the committed data. Try --out",
    }
    agrees = "agrees" if result["matches_circuit"] else "DIFFERS"
    lines = {
        "Energy": result["energy"],
        "Likeliest tour": f"{result['tour']}, of length {result['length']:g}",
        "Success": f"{'yes' if result['success'] else 'no'} (optimum {result['optimal_length']:g})",
        "P(optimal)": result["p_optimal"],
        "P(any tour)": result["p_feasible"],
        "Stored result": stored[result["matches_stored"]],
        "Gate-level circuit": f"{agrees}, within {result['circuit_error']:.1e} for each tour",
    }
    print_result(result, lines, as_json)
    raise typer.Exit(result["matches_stored"] is False or not result["matches_circuit"])


def _repeat_seed(data: Path, device: str, seed: int, as_json: bool) -> None:
    from vqtsp.verify.rerun import repeat_seeds

    again, matches = repeat_seeds(data, device)
    if seed not in matches.index:
        raise InputError(f"--seed must be from 0 to {len(matches) - 1}")
    final = again.query(f"seed == {seed}").set_index("processing")["final_target_probability"]
    is_same = bool(matches[seed])
    result = {"device": device, "seed": seed, "emulated": True, "matches_stored": is_same}
    lines = {f"Final P, emulated, {name}": f"{value:.4f}" for name, value in final.items()}
    lines["Stored result"] = "identical" if is_same else "DIFFERS"
    print_result(result | {"final_target_probability": final.to_dict()}, lines, as_json)
    raise typer.Exit(not is_same)
