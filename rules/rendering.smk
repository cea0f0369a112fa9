"""From raw results to figures and tables. notebooks/catalogue.yaml lists each notebook's outputs."""

from vqtsp.settings.multiverse import Setting

FOUR_CITIES = RESULTS / "instances" / PLAN.folder_of_generated() / "n4.csv"
TRAJECTORIES = expand(
    RESULTS / "nmr/{device}.{kind}", device=SETTINGS.nmr.devices, kind=["json", "repeats.npz"]
)
# What the judge of the statistical claims reads, and is told.
POOLS = [
    RESULTS / "sweep/rates.csv",
    RESULTS / "pool/rates.csv",
    RESULTS / "second_pool/rates.csv",
    RESULTS / "multiverse/screened.csv",
    RESULTS / "multiverse/confirmed.csv",
]
FOR_THE_JUDGE = {"root": ROOT, "default": Setting.of(SETTINGS.training, SETTINGS.instances.weights)}


rule render_depth:
    input:
        RESULTS / "sweep/rates.csv",
        **notebook("depth"),
    output:
        **outputs_of("depth"),
    log:
        LOGS / "render/depth.log",
    params:
        json=as_json({"root": ROOT}),
    message:
        "Rendering {output.executed}"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    shell:
        "stage vqtsp.workflow.notebook --source {input.notebook:q}"
        " --executed {output.executed:q} --parameters {params.json:q} >{log:q} 2>&1"


use rule render_depth as render_instances with:
    input:
        expand(RESULTS / "instances/n{n}.csv", n=PLAN.counts),
        **notebook("instances"),
    output:
        **outputs_of("instances"),
    log:
        LOGS / "render/instances.log",
    params:
        json=as_json({"root": ROOT, "sizes": list(PLAN.counts)}),


use rule render_depth as render_encoding with:
    input:
        FOUR_CITIES,
        **notebook("encoding"),
    output:
        **outputs_of("encoding"),
    log:
        LOGS / "render/encoding.log",
    params:
        json=as_json({"root": ROOT, "table": FOUR_CITIES.relative_to(RESULTS)}),


use rule render_depth as render_comparison with:
    input:
        RESULTS / "sweep/rates.csv",
        **notebook("comparison"),
    output:
        **outputs_of("comparison"),
    log:
        LOGS / "render/comparison.log",


use rule render_depth as render_resources with:
    input:
        RESULTS / "resources.csv",
        **notebook("resources"),
    output:
        **outputs_of("resources"),
    log:
        LOGS / "render/resources.log",


use rule render_depth as render_nmr_experiment with:
    input:
        TRAJECTORIES,
        **notebook("nmr_experiment"),
    output:
        **outputs_of("nmr_experiment"),
    log:
        LOGS / "render/nmr_experiment.log",
    params:
        json=as_json({"root": ROOT, "devices": list(SETTINGS.nmr.devices)}),


use rule render_depth as render_nmr_checks with:
    input:
        RESULTS / "nmr/random_starts.csv",
        RESULTS / "nmr/triangulum_jobs.csv",
        short_path(CONFIG / "triangulum_jobs.csv"),
        **notebook("nmr_checks"),
    output:
        **outputs_of("nmr_checks"),
    log:
        LOGS / "render/nmr_checks.log",


use rule render_depth as render_nmr_cold_start with:
    input:
        RESULTS / "nmr/cold_starts.csv",
        RESULTS / "instances/cold_starts/n5.csv",
        **notebook("nmr_cold_start"),
    output:
        **outputs_of("nmr_cold_start"),
    log:
        LOGS / "render/nmr_cold_start.log",


use rule render_depth as render_claims with:
    input:
        POOLS,
        LEAD_RESULTS,
        RESULTS / "conventions/rates.csv",
        RESULTS / "resources.csv",
        RESULTS / "exact_checks.json",
        TRAJECTORIES,
        **notebook("claims"),
    output:
        **outputs_of("claims"),
    log:
        LOGS / "render/claims.log",
    params:
        json=as_json(
            FOR_THE_JUDGE
            | {"devices": list(SETTINGS.nmr.devices), "departures": departures(SETTINGS)}
        ),


use rule render_depth as render_judge with:
    input:
        POOLS,
        **notebook("judge"),
    output:
        **outputs_of("judge"),
    log:
        LOGS / "render/judge.log",
    params:
        json=as_json(FOR_THE_JUDGE | {"departures": departures(SETTINGS)}),


use rule render_depth as render_multiverse with:
    input:
        POOLS,
        **notebook("multiverse"),
    output:
        **outputs_of("multiverse"),
    log:
        LOGS / "render/multiverse.log",
    params:
        json=as_json(FOR_THE_JUDGE),


use rule render_depth as render_sensitivity with:
    input:
        RESULTS / "sweep/rates.csv",
        RESULTS / "sensitivity/rates.csv",
        **notebook("sensitivity"),
    output:
        **outputs_of("sensitivity"),
    log:
        LOGS / "render/sensitivity.log",


rule index_supplement:
    input:
        sources("vqtsp.workflow.index"),
    output:
        touch(RESULTS / "rendered/index"),
        index=ROOT / "supplementary/README.md",
        settings=ROOT / "supplementary/settings.json",
    log:
        LOGS / "index_supplement.log",
    params:
        notebooks=as_json(list(NOTEBOOKS.values())),
        origin=as_json(PLAN.origin()),
    message:
        "Indexing the supplement"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        "stage vqtsp.workflow.index --notebooks {params.notebooks:q} --origin {params.origin:q}"
        " --index {output.index:q} --settings {output.settings:q} >{log:q} 2>&1"
