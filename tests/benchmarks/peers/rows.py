"""The pieces of work that are compared, their targets, and the verdict on each."""

from dataclasses import dataclass

from tests.benchmarks.peers.plant import is_switched

GAP = 1e-4
LONG_DAYS = 28


@dataclass(frozen=True)
class Row:
    name: str
    work: str
    study: str
    target: float  # times faster than the faster peer
    tolerance: float = GAP  # between any two costs, as each is within the gap of the same optimum
    typical_days: int | None = None  # for Hubwright; the peers solve the whole year
    no_more_memory: bool = False


ROWS = {
    row.name: row
    for row in (
        Row("day", "a day's plan, in a warm process", "dispatch", 2),
        Row("command", "a day's plan, as a whole command", "dispatch", 4),
        Row("week", "a plan of several days, in a warm process", "dispatch", 2),
        Row("year", "sizing on every step", "size", 4, no_more_memory=True),
        Row("typical", "sizing on 12 typical days, run over every step", "size", 8, 0.01, typical_days=12),
        # Equally good plans of a day can leave a unit in different states for the next.
        Row("loop", "day-ahead plans in a row", "rolling", 5, 5 * GAP),
    )
}


def rows_for(hub):
    """By its length, and by whether it has sizes to choose and no on/off rules."""
    days, devices = (hub.time.steps or 0) * hub.time.step_minutes / 1440, hub.switched_on().devices.values()
    if days < LONG_DAYS:
        names = ("day", "command") if days <= 1 else ("week",)
    else:
        is_linear_sizing = any(device.size for device in devices) and not any(map(is_switched, devices))
        names = ("year", "typical") if is_linear_sizing else ("loop",)
    return [ROWS[name] for name in names]


def finished(measures):
    return {name: measure for name, measure in measures.items() if measure.cost is not None}


def fastest(measures):
    return min(finished(measures).items(), key=lambda item: item[1].seconds)


def faults(row, ours, peers):
    """What makes the comparison void."""
    found = [f"{name} failed: {measure.failure}" for name, measure in (ours | peers).items() if measure.failure]
    if not finished(ours) or not finished(peers):
        return found or ["One side did not finish."]
    # Typical days excuse Hubwright's cost, but the peers must still agree with each other.
    for measures, tolerance in ((ours | peers, row.tolerance), (peers, GAP if row.typical_days else row.tolerance)):
        costs = {name: measure.cost for name, measure in finished(measures).items()}
        low, high = min(costs, key=costs.get), max(costs, key=costs.get)
        if costs[high] - costs[low] > tolerance * max(abs(costs[low]), abs(costs[high])) + 1e-6:
            return [*found, f"The costs differ: {costs[low]:,.2f} by {low}, and {costs[high]:,.2f} by {high}."]
    return found


def verdict(row, ours, peers):
    (_, best), (name, peer) = fastest(ours), fastest(peers)
    ratio = peer.seconds / best.seconds
    text = f"{ratio:.1f} times as fast as {name}; the target is {row.target}: {_met(ratio >= row.target)}"
    if row.no_more_memory:
        share = best.megabytes / peer.megabytes
        text += f". {share:.2f} of its memory; the target is 1: {_met(share <= 1)}"
    return text


def _met(is_met):
    return "met" if is_met else "MISSED"
