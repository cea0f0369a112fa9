"""Every rule reruns by the content of its settings, inputs and sources, and by nothing else."""

from vqtsp.workflow.dag import go_by_content

with plain_errors():
    go_by_content(PLAN, environment=[ENVIRONMENT] if IN_CONDA else [])
