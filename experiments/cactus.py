"""The README's cactus plot, from the times that `hardness.py` stored beside the recipe `contest`."""

import argparse
from pathlib import Path

from hardness import OUTSIDE, SHORT_LIMIT

from lfree_bench.reports.plots import image_bytes, new_plot, series_style, use_log_scale
from lfree_bench.runtime.files import write_bytes
from lfree_bench.suites.recipes.recipe import read_recipe

NAMES = {
    "auto": "lfree-bench",
    "wmaxcdcl": "WMaxCDCL",
    "cashwmaxsat": "CASHWMaxSAT",
    "evalmaxsat": "EvalMaxSAT",
    "scip": "SCIP",
    "cpsat/8": "CP-SAT",
}
_START = 0.01  # seconds: one tick of the CPU clock


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--image", type=Path, default=Path("docs/images/cactus.png"))
    solvers = "auto", *OUTSIDE["max"]
    optima = [runs for runs in read_recipe("contest").hardness.values() if set(runs) == set(solvers)]
    if any(not run.solved and run.seconds < SHORT_LIMIT for runs in optima for run in runs.values()):
        raise SystemExit("some runs were stopped before the end of the plot; run hardness.py")
    with new_plot(6.2, 3.6) as axes:
        for index, solver in enumerate(solvers):
            finished = (runs[solver].seconds for runs in optima if runs[solver].solved)
            times = sorted(max(_START, seconds) for seconds in finished if seconds <= SHORT_LIMIT)
            axes.step(
                [_START, *times, SHORT_LIMIT],
                [*range(len(times) + 1), len(times)],
                where="post",
                linewidth=1.2,
                markersize=3.5,
                markevery=slice(1, -1),
                label=NAMES[solver],
                **series_style(index),
            )
            print(f"{NAMES[solver]}: {len(times)} of {len(optima)}")
        axes.set(xlim=(_START, SHORT_LIMIT), ylim=(0, len(optima)), xlabel="CPU seconds for one instance")
        axes.set(ylabel=f"optima of the suite contest proved, of {len(optima)}")
        use_log_scale(axes, "x")
        axes.figure.legend(loc="outside lower center", ncols=3)
        write_bytes(parser.parse_args().image, image_bytes(axes, "png"))


if __name__ == "__main__":
    main()
