"""What a change costs at the same service: no more hours late, and no smaller share on time."""

import math
from dataclasses import dataclass, replace

from rlnet.analysis import words
from rlnet.analysis.comparison import NOTICEABLE, describe_cost_change, unlike_figures
from rlnet.analysis.selection import Limits, best_within
from rlnet.arguments import checks_kinds
from rlnet.model import Front, Plan
from rlnet.network import Network


@dataclass(frozen=True)
class LikeForLike:
    """The cheapest plan of a front that gives the same service as another plan."""

    plan: Plan | None
    """None if no plan on the front is that punctual."""
    extra_cost: float
    """Negative for a saving. NaN without a plan, or if the currencies or periods differ."""
    sentence: str


def service_of(plan: Plan, network: Network) -> Limits:
    """A plan's service as limits on `network`. With other volumes, it holds for each return."""
    scale = network.returns.sum() / (plan.network.returns.sum() or 1)
    share = float(plan.summary["share_on_time"].iloc[0])
    return Limits(max_tardiness=plan.tardiness * float(scale), share_on_time=share)


@checks_kinds
def like_for_like(plan: Plan, front: Front) -> LikeForLike:
    """The cheapest plan of `front` that is no later than `plan`, and what it costs more.

    "No later" means no more hours late for each return, and no smaller share on time.
    """
    service = service_of(plan, front.network)
    match = best_within(front, service)
    if match is None:
        return LikeForLike(None, math.nan, _out_of_reach(plan, service, front))
    if unlike_figures(plan, match):
        old, new = (words.cost_unit(each.network) for each in (plan, match))
        return LikeForLike(match, math.nan, f"Costs in {old} and in {new} do not compare.")
    extra = match.total_cost - plan.total_cost
    extra = 0.0 if abs(extra) <= NOTICEABLE * plan.total_cost else extra
    # The dearer of the two may be above its own optimum by as much as its proof leaves open.
    dearer = match if extra > 0 else plan
    unsure = 0 < abs(extra) < dearer.total_cost - dearer.lower_bound
    sentence = (
        f"At the same service ({words.percent(service.share_on_time)} on time), this "
        f"{describe_cost_change(plan, match)}{', within the margin of the proof' * unsure}."
    )
    return LikeForLike(match, extra, sentence)


def nearest_in_service(plan: Plan, front: Front, *, by_share: bool = True) -> Plan:
    """The plan that is like for like, or the nearest to it.

    That is the cheapest that keeps the hours late; else, with `by_share`, the cheapest that keeps
    the share on time; else the fastest.
    """
    service = service_of(plan, front.network)
    tries = [service, replace(service, share_on_time=0)]
    tries += [Limits(share_on_time=service.share_on_time)] * by_share
    return next(filter(None, (best_within(front, each) for each in tries)), None) or front.fastest()


def _out_of_reach(plan: Plan, service: Limits, front: Front) -> str:
    most, least = front.rows["share_on_time"].max(), front.rows["tardiness"][-1]
    was, now = words.percent(service.share_on_time), words.percent(most)
    lead = "No plan now gives the same service"
    if most < service.share_on_time and was != now:
        return f"{lead}: at most {now} are on time, against {was}."
    if least <= service.max_tardiness:
        return f"{lead}, in both hours late and the share on time."
    hours = f"{words.number(least)}, against {words.number(service.max_tardiness)}"
    sentence = f"{lead}: the least tardiness is {hours}."
    if half := best_within(front, Limits(share_on_time=service.share_on_time)):
        sentence += f" Keeping only {was} on time {describe_cost_change(plan, half)}."
    return sentence
