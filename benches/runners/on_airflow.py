"""Run tables of sleeping jobs on Airflow's scheduler, by its own rule and by a plan.

`cargo xtask bench airflow` runs this, with the command and the tables. It prints Markdown.
"""

import json
import os
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path

from graph import WORKERS, Job, above, cost, read

RECIPE = Path(__file__).parents[2] / "examples/airflow_dag.py"
AIRFLOW = Path(sys.executable).with_name("airflow")
# Airflow takes a while to start a task, so jobs need seconds to tell the orders apart.
SECONDS_PER_JOB = 4
HOST = "127.0.0.1"


class Airflow:
    """An installation in a folder, with SQLite and the local executor."""

    def __init__(self, home: Path) -> None:
        """Choose a port that is free."""
        with socket.create_server((HOST, 0)) as free:
            self.port = free.getsockname()[1]
        self.home = home
        self.settings = os.environ | {
            "AIRFLOW_HOME": str(home),
            "AIRFLOW__API__HOST": HOST,
            "AIRFLOW__API__PORT": str(self.port),
            "AIRFLOW__CORE__EXECUTION_API_SERVER_URL": f"http://{HOST}:{self.port}/execution/",
            "AIRFLOW__CORE__DAGS_ARE_PAUSED_AT_CREATION": "False",
            "AIRFLOW__CORE__LOAD_EXAMPLES": "False",
            # The DAG sets the limit. With no spare workers, slots would stand idle for seconds.
            "AIRFLOW__CORE__PARALLELISM": str(2 * WORKERS),
            "AIRFLOW__SCHEDULER__SCHEDULER_IDLE_SLEEP_TIME": "0.2",
        }

    def call(self, *arguments: str) -> None:
        """Run a command to its end."""
        subprocess.run([AIRFLOW, *arguments], env=self.settings, check=True, capture_output=True)

    @contextmanager
    def serving(self, *arguments: str) -> Iterator[None]:
        """Run a service, and end it with all that it has started."""
        with (self.home / f"{arguments[0]}.log").open("w") as log:
            service = subprocess.Popen(
                [AIRFLOW, *arguments],
                env=self.settings,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        try:
            yield
        finally:
            os.killpg(service.pid, signal.SIGKILL)
            service.wait()

    def is_listening(self) -> bool:
        """Try the port of the API server."""
        with socket.socket() as probe:
            return probe.connect_ex((HOST, self.port)) == 0

    def rows(self, query: str) -> list[tuple[str, ...]]:
        """Read Airflow's database."""
        with closing(sqlite3.connect(self.home / "airflow.db", timeout=60)) as database:
            return database.execute(query).fetchall()


def wait_until(is_reached: Callable[[], object], seconds: float) -> None:
    """Look once a second."""
    deadline = time.monotonic() + seconds
    while not is_reached():
        if time.monotonic() > deadline:
            raise TimeoutError("Airflow is stuck")
        time.sleep(1)


def run(jobs: list[Job], files: list[Path]) -> float:
    """Run the recipe once beside these files, and give the cost from the first task's start."""
    with tempfile.TemporaryDirectory() as home:
        airflow = Airflow(Path(home))
        Path(home, "dags").mkdir()
        for file in [RECIPE, *files]:
            shutil.copy(file, Path(home, "dags"))
        airflow.call("db", "migrate")
        airflow.call("dags", "reserialize")
        with airflow.serving("api-server"), airflow.serving("scheduler", "--skip-serve-logs"):
            wait_until(airflow.is_listening, 120)
            airflow.call("dags", "trigger", "planned")
            ended = "select state from dag_run where state in ('success', 'failed')"
            wait_until(lambda: airflow.rows(ended), 120 + 5 * SECONDS_PER_JOB * len(jobs))
        rows = airflow.rows(
            "select task_id, start_date, end_date from task_instance where state = 'success'"
        )
    assert len(rows) == len(jobs), "a task has failed"
    ends = {job: datetime.fromisoformat(end).timestamp() for job, _, end in rows}
    return cost(jobs, ends, min(datetime.fromisoformat(it[1]).timestamp() for it in rows))


def measure(binary: str, table: Path) -> list[str]:
    """Give the cells of one table's row."""
    jobs = read(table, SECONDS_PER_JOB * len(read(table, 1)) / WORKERS)
    with tempfile.TemporaryDirectory() as folder:
        scaled, plan = Path(folder, "jobs.csv"), Path(folder, "plan.json")
        lines = (f"{it.id},{it.duration},{it.weight},{' '.join(it.needs)}\n" for it in jobs)
        scaled.write_text("id,duration,weight,predecessors\n" + "".join(lines), "utf-8")
        subprocess.run([binary, "solve", scaled, f"-m{WORKERS}", "--output", plan], check=True)
        planned = json.loads(plan.read_bytes())["cost"]
        own, ours = run(jobs, [scaled]), run(jobs, [scaled, plan])
    saving = f"{1 - ours / own:.1%}"
    return [table.stem, f"{len(jobs):,}", above(own, planned), above(ours, planned), saving]


if __name__ == "__main__":
    print("| graph | jobs | Airflow's rule | by rank | saving |")
    print("| --- | --: | --: | --: | --: |")
    for path in sys.argv[2:]:
        print("|", " | ".join(measure(sys.argv[1], Path(path))), "|", flush=True)
