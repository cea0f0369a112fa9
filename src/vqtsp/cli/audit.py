"""`vqtsp audit` and `vqtsp rerun`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from vqtsp.cli.output import AsJson, print_result


def audit(
    folder: Annotated[Path, typer.Argument(help="Check this folder.")] = Path("supplementary"),
    as_json: AsJson = False,
) -> None:
    """Check the supplement: matrices against seeds, optima, and each table's formats."""
    from vqtsp.audit.folder import audit_folder

    found = audit_folder(folder)
    lines = {"Checked": f"{found.tables} tables and {found.instances} instances"}
    lines["Problems"] = "\n  ".join([str(len(found.problems) or "none"), *found.problems])
    print_result(asdict(found), lines, as_json)
    raise typer.Exit(bool(found.problems))


def rerun(
    n: Annotated[int, Option("--n", help="The run has so many cities.")],
    instance: Annotated[int, Option(help="This is the instance's number, from 0.")],
    start: Annotated[int, Option(help="This is the random start's number, from 0.")],
    ansatz: Annotated[str, Option(help="Name swap, onehot or a module of yours.")] = "swap",
    depth: Annotated[int | None, Option(help="Use so many layers. One-hot has none.")] = None,
    config: Annotated[Path | None, Option(help="The sweep had this configuration.")] = None,
    out: Annotated[Path | None, Option(help="The sweep was written to this folder.")] = None,
    as_json: AsJson = False,
) -> None:
    """Repeat one run of the sweep or a pool. Compare it with what is stored, and with its gates."""
    from vqtsp.audit import rerun as stage
    from vqtsp.settings.config import load_config
    from vqtsp.workflow.plan import Plan

    values = dict(load_config(config)) | ({"output": out} if out else {})
    plan = Plan(values, [config] if config else [])
    study = stage.find_study(plan.tasks, instance)
    task = stage.find_task(plan.tasks[study], ansatz, n, depth, instance, start)
    result = stage.rerun(task, plan.instance(task, instance), start, plan.results / study)
    stored = {
        True: "identical",
        False: "DIFFERS (so it may, if it is from another machine or other settings)",
        None: f"none in {plan.results}",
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
