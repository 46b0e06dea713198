"""A whole inventory of models."""

import os

from . import _native
from ._errors import Error, warn
from ._report import Report
from ._types import Path


def run_project(project: Path, out: Path, previous: Path | None = None) -> dict[str, Report | Error]:
    """Runs every job of a project file, and writes their documents and an overview to the folder `out`.

    `previous` is the folder of an earlier run, whose findings are followed up. The result has each job's
    report by its id. A job that fails stops no other: it has its exception there, and issues a warning.
    """
    jobs: dict[str, Report | Error] = {}
    before = None if previous is None else os.fspath(previous)
    for id, given in _native.run_project(os.fspath(project), os.fspath(out), before):
        jobs[id] = job = given if isinstance(given, Error) else Report(given)
        for text in job.warnings if isinstance(job, Report) else [f"the job failed: {job}"]:
            warn(f"{id}: {text}")
    return jobs
