"""Walk a search tree on all threads or on a cluster, in a way that a deadline or Ctrl-C can stop."""

import time
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing
from contextvars import copy_context
from dataclasses import dataclass
from itertools import chain, islice, zip_longest

import numpy as np

from lfree_bench.runtime.control import CLOCK, Control
from lfree_bench.search.splitting.walks import UNLIMITED, Flag, Share, Tree, Walk

Walks = Generator[tuple[Share, Walk], None, None]

_QUICK_WORK = 15_000  # a millisecond or two, which is less than splitting would save
_FEWEST_PARTS = 8
_MOST_PARTS = 8_192
CUT_PER_PART = 64
_WIDEST_CUT = 65_536  # every part walks down to the cut
_PILOT_NODES_PER_PART = 40_000
_POLL_SECONDS = 0.02


@dataclass(frozen=True)
class Plan:
    """How a large tree is split. It depends on the tree alone, not on the machine."""

    cut: int
    parts: int

    def share(self, part: int, budget: int = UNLIMITED) -> Share:
        return Share(self.cut, part, self.parts, budget)


def attempt(tree: Tree, work: int, share: Share | None = None) -> Walk:
    """Walk in this thread, and give up after about `work` tenths of a microsecond."""
    budget = min(UNLIMITED, int(work / tree.node_cost))
    return _timed(tree, (share or Share())._replace(budget=budget), np.zeros(1, np.uint8))


def _timed(tree: Tree, share: Share, stop: Flag) -> Walk:
    started, clock = time.thread_time(), CLOCK.now()  # the second leaves out compilation
    walk = tree.walk(share, stop)
    return walk._replace(seconds=min(time.thread_time() - started, CLOCK.now() - clock))


def walk_shares(tree: Tree, shares: Iterable[Share], control: Control) -> Walks:
    """Yield each walk as it ends. Closing the iterator stops those under way."""
    stop, waiting = np.zeros(1, np.uint8), iter(shares)
    running: dict[Future[Walk], Share] = {}
    with ThreadPoolExecutor(threads := control.threads) as pool:
        try:
            while True:
                # A queue keeps the threads from waiting on this one, unless a race has cut their number.
                wanted = 2 * threads if control.threads == threads else control.threads
                for share in islice(waiting, max(0, wanted - len(running))):
                    running[pool.submit(copy_context().run, _timed, tree, share, stop)] = share
                if not running:
                    return
                for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
                control.check()
        finally:
            stop[0] = 1
            for future in running:
                future.cancel()


def _walk_job(job: tuple[Tree, Share, Control]) -> Walk:
    tree, share, control = job
    control.check()
    return next(walk_shares(tree, [share], control))[1]


def _walk_on_cluster(tree: Tree, shares: Iterable[Share], control: Control, scheduler: str) -> Walks:
    from lfree_bench.runtime.jobs import run_jobs

    jobs = ((tree, share, control) for share in shares)
    with closing(run_jobs(_walk_job, jobs, scheduler=scheduler)) as ending:
        for (_, share, _), walk in ending:
            yield share, walk
            control.check()


def merged(walks: Iterable[Walk]) -> Walk:
    walks = list(walks)
    return Walk(
        nodes=sum(walk.nodes for walk in walks),
        cut_size=0,
        finished=True,
        sets=tuple(chain.from_iterable(walk.sets for walk in walks)),
        counts=tuple(map(sum, zip_longest(*(walk.counts for walk in walks), fillvalue=0))),
        seconds=sum(walk.seconds for walk in walks),
    )


class Explorer:
    """Walks the trees of one run and adds up their cost. `on_parts(done, total)` follows the current tree."""

    unsplit_work = _QUICK_WORK

    def __init__(
        self, on_parts: Callable[[int, int], None] | None = None, scheduler: str | None = None
    ) -> None:
        self.nodes = 0
        self.seconds = 0.0
        self.scheduler = scheduler
        self._on_parts = on_parts

    @property
    def needs_trees(self) -> bool:
        """Must all the work be trees that `explore` walks? A cluster, a ledger and a sample take no other."""
        return self.scheduler is not None or type(self).explore_large is not Explorer.explore_large

    def explore(self, tree: Tree, control: Control) -> Walk:
        control.check()
        walk = attempt(tree, self.unsplit_work)
        if not walk.finished:
            walk = self.explore_large(tree, control)
        self.nodes += walk.nodes
        self.seconds += walk.seconds
        return walk

    def explore_large(self, tree: Tree, control: Control) -> Walk:
        plan, walks = plan_tree(tree, control, finish_small=True)
        return self.complete(tree, plan, walks, control)

    def complete(self, tree: Tree, plan: Plan, walks: dict[int, Walk], control: Control) -> Walk:
        """Walk the parts that `walks` lacks."""
        if not is_complete(tree, plan, walks):
            missing = [plan.share(part) for part in range(plan.parts) if part not in walks]
            with closing(self.walk_parts(tree, missing, control)) as ending:
                for share, walk in ending:
                    walks[share.part] = walk
                    if self._on_parts:
                        self._on_parts(len(walks), plan.parts)
                    if tree.first_only and walk.sets:
                        break
        return merged(walks[part] for part in sorted(walks))

    def walk_parts(self, tree: Tree, shares: list[Share], control: Control) -> Walks:
        if self.scheduler is None:
            return walk_shares(tree, shares, control)
        return _walk_on_cluster(tree, shares, control, self.scheduler)


def is_complete(tree: Tree, plan: Plan, walks: dict[int, Walk]) -> bool:
    return len(walks) == plan.parts or (tree.first_only and any(walk.sets for walk in walks.values()))


def plan_tree(tree: Tree, control: Control, finish_small: bool = False) -> tuple[Plan, dict[int, Walk]]:
    """Split ever finer until the first part is small. Returns the parts that were finished on the way too.

    Each part repeats the nodes above the cut, so the number of parts grows like the root of the tree's size.
    """
    plan, probe = Plan(0, _FEWEST_PARTS), Walk(0, 0, True)
    while True:
        plan, probe = deepened(tree, plan, probe, min(CUT_PER_PART * plan.parts, _WIDEST_CUT), control)
        if plan.parts >= _MOST_PARTS or probe.cut_size < plan.parts:
            return plan, {}
        walks: dict[int, Walk] = {}
        budget = _PILOT_NODES_PER_PART * plan.parts + probe.nodes
        shares = (plan.share(part, UNLIMITED if part else budget) for part in range(plan.parts))
        with closing(walk_shares(tree, shares, control)) as ending:
            for share, walk in ending:
                if not walk.finished:
                    break
                walks[share.part] = walk
                keep_going = finish_small and plan.parts <= 4 * _FEWEST_PARTS
                if is_complete(tree, plan, walks) or (0 in walks and not keep_going):
                    return plan, walks
        plan = Plan(plan.cut, 4 * plan.parts)


def deepened(tree: Tree, plan: Plan, probe: Walk, width: int, control: Control) -> tuple[Plan, Walk]:
    """Move the cut down until it has `width` nodes, or else to where it is widest.

    `probe` is the walk above the plan's cut, and the one above the new cut is returned with the new plan.
    """
    cut, widest = plan.cut, max(plan.cut, 1)
    while probe.cut_size < width and cut < tree.deepest:
        cut = min(tree.deepest, cut + 1 + cut // 24)
        above = Share(cut, part=-1)
        walk = attempt(tree, _QUICK_WORK, above)
        if not walk.finished:
            [(_, walk)] = walk_shares(tree, [above], control)
        if not walk.cut_size:
            break
        if walk.cut_size >= probe.cut_size:
            widest, probe = cut, walk
    return Plan(widest, plan.parts), probe
