"""An Airflow DAG whose tasks start in the order of a plan. Airflow itself needs no `wct`.

Put it among your DAGs, beside a `jobs.csv` with durations in seconds, and run there:

    wct solve jobs.csv --machines 4 --output plan.json

Each task only sleeps. Without a plan, Airflow's own rule applies.
"""

import csv
import json
from pathlib import Path
from typing import Any

from airflow.providers.standard.operators.bash import BashOperator
from airflow.sdk import DAG

JOBS, PLAN = Path(__file__).with_name("jobs.csv"), Path(__file__).with_name("plan.json")

jobs = list(csv.DictReader(JOBS.read_text("utf-8").splitlines()))
schedule = json.loads(PLAN.read_bytes())["schedule"] if PLAN.exists() else []
priorities: dict[str, dict[str, Any]] = {
    row["id"]: {"priority_weight": len(schedule) - row["rank"], "weight_rule": "absolute"}
    for row in schedule
}

with DAG("planned", max_active_tasks=4):
    tasks = {
        job["id"]: BashOperator(
            task_id=job["id"],
            bash_command=f"sleep {float(job['duration'])}",
            **priorities.get(job["id"], {}),
        )
        for job in jobs
    }
    for job in jobs:
        tasks[job["id"]].set_upstream([tasks[need] for need in job["predecessors"].split()])
