"""Circuits that were trained without noise, on snapshots of gate devices."""

NOISE = PLAN.studies["noise"]
EMULATED = expand("n{n}-{own}", n=sorted({each.n for each in NOISE.circuits}), own=NOISE.snapshots)


use rule long_stage as emulate_noise with:
    input:
        job=job_file("emulate_noise"),
        instances="<results>/instances/noise/n{n}.csv",
        runs="<results>/noise/runs.csv",
        angles="<results>/noise/angles.npz",
    output:
        table="<results>/extensions/noise/n{n}-{snapshot}.csv",
    log:
        "<logs>/noise/emulate-n{n}-{snapshot}.log",
    params:
        call="vqtsp.studies.noise.emulate:emulate_runs",
        snapshot=lambda w: w.snapshot,
        tasks=lambda w: [task for task in PLAN.tasks["noise"] if task.n == int(w.n)],
        study=NOISE,
        plugins=plugin_modules("vqtsp.ansatz", [each.ansatz for each in NOISE.circuits]),


use rule emulate_noise as emulate_ordinary_runs with:
    input:
        job=job_file("emulate_ordinary_runs"),
        instances="<results>/instances/noise/n{n}.csv",
        runs="<results>/noise/runs.csv",
        angles="<results>/noise/angles.npz",
    output:
        table="<results>/extensions/ordinary_runs/n{n}-{snapshot}.csv",
    log:
        "<logs>/noise/ordinary_runs-n{n}-{snapshot}.log",
    params:
        ordinary=True,


use rule stage as route_deep_circuits with:
    input:
        job=job_file("route_deep_circuits"),
    output:
        table="<results>/extensions/deep_circuits.csv",
    log:
        "<logs>/noise/deep_circuits.log",
    params:
        call="vqtsp.studies.noise.emulate:route_deep_circuits",
        study=NOISE,


JOINED["join_noise"] = (
    "<results>/extensions/noise.csv",
    expand("<results>/extensions/noise/{job}.csv", job=EMULATED),
)
JOINED["join_ordinary_runs"] = (
    "<results>/extensions/ordinary_runs.csv",
    expand("<results>/extensions/ordinary_runs/{job}.csv", job=EMULATED),
)
READS["ext_noise"] = [
    "<data>/extensions/noise.csv",
    "<data>/extensions/ordinary_runs.csv",
    "<data>/extensions/deep_circuits.csv",
]
