"""The logs and solution files of HiGHS, SCIP, CBC, GLPK and lp_solve.

Each program has phrases of its own for a status, an objective and the start of a solution, and no two
clash, so one pass reads them all. The solution itself is lines such as `x7 1`, often without the zeros.
"""

import re
from dataclasses import replace

from lfree_bench.competition.judging.dialects.answer import Answer, Garbled, Lines, Status, whole_cost
from lfree_bench.competition.judging.dialects.model_lines import STATUSES, read_models

_INTEGRALITY_TOLERANCE = 1e-4
_NUMBER = r"([-+]?[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?)(?!\S)"


def _any_of(*phrases: str) -> re.Pattern[str]:
    return re.compile("^(?:" + "|".join(phrases) + ")", re.MULTILINE)


# Each list goes HiGHS, SCIP, CBC, GLPK, lp_solve. The text has single spaces and no blank line.
_STATUS: dict[Status, re.Pattern[str]] = {
    "optimum": _any_of(
        r"(Model status\n|Status )(Optimal|Empty)$",
        r"(SCIP Status : problem is solved \[|solution status: )optimal solution found",
        r"Optimal (\(within gap tolerance\) )?- objective value|Result - Optimal solution found",
        r"(c )?Status: INTEGER OPTIMAL$|s mip \d+ \d+ o |INTEGER OPTIMAL SOLUTION FOUND",
        r"s bas 0 0 f f |Columns: 0\nNon-zeros: 0\nStatus: OPTIMAL$",  # no variable, so no integer one
    ),
    "unsatisfiable": _any_of(
        r"(Model status\n|Status )Infeasible$",
        r"(SCIP Status : problem is solved \[|solution status: )infeasible\]?$",
        r"(Infeasible|Integer infeasible) - objective value|Result - Problem proven infeasible",
        r"(c )?Status: INTEGER EMPTY$|s mip \d+ \d+ n ",
        r"This problem is infeasible$",
    ),
    "unknown": _any_of(
        r"(Model status\n|Status )(\w+ limit reached|Interrupted by \w+|Unknown)$",
        r"SCIP Status : solving was interrupted|solution status: .*(reached|received|interrupt)$",
        r"(Result - )?Stopped on ",
        r"(c )?Status: INTEGER (NON-OPTIMAL|UNDEFINED)$|s mip \d+ \d+ [fu] ",
        r"Suboptimal solution$|Timeout$|User aborted$",
    ),
}
_COST = _any_of(
    rf"Objective {_NUMBER}|Primal bound {_NUMBER}",
    rf"objective value: {_NUMBER}|Primal Bound : {_NUMBER}",
    rf"[\w ()-]+ - objective value {_NUMBER}|Objective value: {_NUMBER}",
    rf"(?:c )?Objective: \S+ = {_NUMBER}|s mip \d+ \d+ \w {_NUMBER}",
    rf"Value of objective function: {_NUMBER}",
)
_SOLUTION = _any_of(
    r"# Primal solution values\nFeasible$",
    r"objective value: ",
    r"(Optimal|Stopped on [\w-]+)( \(within gap tolerance\))? - objective value",
    r"Status: INTEGER (NON-)?OPTIMAL$|s mip \d+ \d+ [of] ",
    r"Actual values of the variables",
)
_NOT_SOLUTION = _any_of(  # duals, bases and relaxations name the variables too
    r"# Dual solution values|# Basis|# Primal solution values\n(None|Infeasible)$",
    r"no solution available",
    r".*continuous used|(Infeasible|Integer infeasible|Unbounded) - objective value",
    r"Status: (?!INTEGER (NON-)?OPTIMAL)|s mip \d+ \d+ [nu] ",
    r"Actual values of the constraints|Objective function limits|Dual value",
)
_VALUE = re.compile(
    rf"^(?![c#v] ).*?(?<!\S)x([0-9]{{1,18}})[ =*]+{_NUMBER}|^j ([0-9]{{1,18}}) {_NUMBER}$", re.M
)
_BOUNDS = re.compile(
    rf"^Primal bound {_NUMBER}\nDual bound {_NUMBER}|^Objective value: {_NUMBER}\n\w+ bound: {_NUMBER}", re.M
)


def read_mip(lines: Lines, order: int, cut_off: bool) -> Answer:
    """A program's own output, unless it is wrapped to print the competitions' `s`, `o` and `v` lines."""
    text = "\n".join(map(" ".join, lines))
    answer = _status(text)
    # SCIP's log has lines that start with a lone o or v, so those letters alone prove nothing.
    wrapped = any(words[0] == "s" and " ".join(words[1:]) in STATUSES for words in lines)
    if not wrapped:
        try:
            answer = _with_solution(answer, text, order, cut_off)
        except Garbled as problem:
            return replace(answer, garbled=str(problem))
        if answer.stated or answer.chosen is not None or answer.status != "unknown":
            return answer
    return read_models(lines, order, cut_off, size=lambda objective, _: abs(objective))


def _status(text: str) -> Answer:
    found = [(match.start(), status) for status, phrase in _STATUS.items() for match in phrase.finditer(text)]
    if not found:  # lp_solve mentions only the statuses that are not optimal
        return Answer(status="optimum" if "Value of objective function: " in text else "unknown")
    status = max(found)[1]
    if status == "optimum" and (bounds := _BOUNDS.search(text)):
        primal, dual = (float(number) for number in bounds.groups() if number)
        if abs(primal - dual) >= 1:  # HiGHS and CBC say "optimal" within whatever gap they were allowed
            status = "unknown"
    return Answer(status=status, stated=True)


def _with_solution(answer: Answer, text: str, order: int, cut_off: bool) -> Answer:
    starts = [match.end() for match in _SOLUTION.finditer(text)] or [0]
    readings = []
    for start, end in list(zip(starts, [*starts[1:], len(text)], strict=True))[-2 if cut_off else -1 :]:
        if beyond := _NOT_SOLUTION.search(text, start, end):
            end = beyond.start()
        values: dict[int, float] = {}
        for name, value, column, activity in _VALUE.findall(text[start:end]):
            values.setdefault(int(name or column), float(value or activity))
        if start or values:
            readings.append(_chosen(values))
    if readings:
        chosen = max(readings, key=len)  # a kill may have cut the last one
        status = "satisfiable" if answer.status == "unknown" else answer.status
        within = tuple(variable - 1 for variable in chosen if 1 <= variable <= order)
        answer = replace(answer, status=status, chosen=within, highest=max(chosen, default=0))
    if (readings or answer.status == "optimum") and (costs := _COST.findall(text)):
        cost = "".join(costs[-1])
        answer = replace(answer, size=None if cut_off else abs(whole_cost(cost)), cost=cost[:40])
    return answer


def _chosen(values: dict[int, float]) -> list[int]:
    for variable, value in values.items():
        if min(abs(value), abs(value - 1)) > _INTEGRALITY_TOLERANCE:
            raise Garbled(f"x{variable} is {value} in the model, but it must be 0 or 1")
    return sorted(variable for variable, value in values.items() if value > 0.5)
