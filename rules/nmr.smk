"""The divide-and-conquer experiment on NMR devices."""

from vqtsp.workflow.nmr_plan import campaigns, nmr_setup, replayed_files

with plain_errors():
    CAMPAIGNS = campaigns(SETTINGS, RESULTS)
    REPLAYED = {name: replayed_files(campaign) for name, campaign in CAMPAIGNS.items()}


rule emulate_or_replay_nmr:
    input:
        sources("vqtsp.experiments.nmr"),
        lambda w: REPLAYED[w.device],
    output:
        RESULTS / "nmr" / "{device}.json",
    log:
        LOGS / "nmr" / "{device}.log",
    wildcard_constraints:
        device=devices_with("emulator", "replay"),
    params:
        campaign=lambda w: CAMPAIGNS[w.device].model_dump_json(),
    message:
        "Following the NMR trajectories of {wildcards.device}"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=15,
    shell:
        "stage vqtsp.experiments.nmr --campaign {params.campaign:q} --spend false"
        " --result {output:q} >{log:q} 2>&1"


# The recordings are no outputs of this rule, because Snakemake deletes those of a failed or
# forced job. The stage appends to them, and connects only for jobs that they lack.
rule measure_nmr:
    input:
        sources("vqtsp.experiments.nmr"),
    output:
        RESULTS / "nmr" / "{device}.json",
    log:
        LOGS / "nmr" / "{device}.log",
    wildcard_constraints:
        device=devices_with("device"),
    params:
        campaign=lambda w: CAMPAIGNS[w.device].model_dump_json(),
        spend=json.dumps(SETTINGS.spend_device_time),
    message:
        "Measuring on {wildcards.device}"
    conda:
        ENVIRONMENT
    localrule: True
    threads: 1
    resources:
        mem_mb=1000,
        runtime=7 * 24 * 60,
    shell:
        "stage vqtsp.experiments.nmr --campaign {params.campaign:q} --spend {params.spend}"
        " --result {output:q} 2>&1 | tee {log:q}"


rule try_random_starts:
    input:
        sources("vqtsp.experiments.random_starts"),
    output:
        RESULTS / "nmr" / "random_starts.csv",
    log:
        LOGS / "nmr" / "random_starts.log",
    params:
        setup=lambda w: nmr_setup(SETTINGS).model_dump_json(),
        study=lambda w: SETTINGS.nmr.random_starts.model_dump_json(),
    message:
        "Emulating the NMR experiment from random starts"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    shell:
        "stage vqtsp.experiments.random_starts --setup {params.setup:q} --study {params.study:q}"
        " --table {output:q} >{log:q} 2>&1"


rule mitigate_real_jobs:
    input:
        sources("vqtsp.experiments.triangulum"),
        jobs=short_path(CONFIG / "triangulum_jobs.csv"),
    output:
        RESULTS / "nmr" / "triangulum_jobs.csv",
    log:
        LOGS / "nmr" / "triangulum_jobs.log",
    params:
        iterations=SETTINGS.nmr.method.unfolding_iterations,
    message:
        "Mitigating the published Triangulum jobs"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        "stage vqtsp.experiments.triangulum --jobs {input.jobs:q} --iterations {params.iterations}"
        " --table {output:q} >{log:q} 2>&1"
