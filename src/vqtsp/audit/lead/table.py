"""The comparisons as they are published."""

import pandas as pd

from vqtsp.audit.lead.names import CONTROL, ONEHOT

RIVALS = {ONEHOT: "one-hot", CONTROL: "classical"}
HEADINGS = {
    "n": "n",
    "rival": "rival",
    "comparison": "comparison",
    "depth": "L",
    "rival_depth": "rival's L",
    "parameters": "angles",
    "rival_parameters": "rival's angles",
    "cx": "lean CX",
    "rival_cx": "rival's lean CX",
    "success": "success, %",
    "rival_success": "rival's success, %",
    "lead": "lead, points",
    "low": "low",
    "high": "high",
}


def lead_table(leads: pd.DataFrame) -> pd.DataFrame:
    """List each comparison once. A rival's best set-up has rows only if it is not the default."""
    rows = leads.drop(columns="against").drop_duplicates()
    rows = rows.assign(
        rival=rows["rival"].map(RIVALS) + ", " + rows["variant"],
        rival_depth=rows["rival_depth"].where(rows["rival"] == CONTROL),
    )
    return rows[list(HEADINGS)].round(1).rename(columns=HEADINGS)
