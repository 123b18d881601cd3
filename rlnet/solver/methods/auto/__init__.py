"""The fast method: a local search for the front, and a Lagrangian branch and bound to prove it."""

from rlnet.model.front import Reason
from rlnet.solver.job import Job
from rlnet.solver.methods.auto.schedule import Schedule
from rlnet.solver.methods.threads import run_tasks


def run(job: Job) -> Reason:
    schedule = Schedule(job)
    if run_tasks(job, schedule.next_task, schedule.halt.set):
        return "proven" if job.proven else "converged"
    return "proven" if job.proven and job.interruption == "time_limit" else job.interruption
