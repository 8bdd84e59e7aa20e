"""A solver of .hgr files with a planted bug: `buggy_solver.py BUG TASK FILE AT_LEAST`."""

import sys

bug, task, path, at_least = sys.argv[1:]
with open(path) as stream:
    header, *lines = (line.split() for line in stream)
order, edges = int(header[2]), [{int(word) for word in line} for line in lines]
used = sorted(set().union(*edges))
unused = set(range(1, order + 1)).difference(used)

if bug == "skips-units":
    edges = [edge for edge in edges if len(edge) > 1]
elif bug == "cuts-wide-edges":
    edges = [set(sorted(edge)[:4]) for edge in edges]
elif bug == "skips-ninth-edge":
    del edges[8:9]
elif bug == "forgets-unused":
    unused = set()
elif bug == "crashes" and len(edges) == 2:
    sys.exit("two edges")

free = [set()]
for vertex in used:
    larger = (subset | {vertex} for subset in free)
    free += [subset for subset in larger if not any(edge <= subset for edge in edges)]
best = max(free, key=len) | unused
if bug == "greedy":
    best = set()
    for vertex in sorted(range(1, order + 1), key=lambda vertex: sum(vertex in edge for edge in edges)):
        best |= set() if any(edge <= best | {vertex} for edge in edges) else {vertex}

if task == "count":
    count = len(free) << len(unused)
    print("s mc", count % 2**32 if bug == "overflows" else count)
elif task == "decide" and len(best) < int(at_least) + (bug == "off-by-one" and order > 3):
    print("s UNSATISFIABLE")
else:
    print("s OPTIMUM FOUND" if task == "max" else "s SATISFIABLE")
    print("v", *(f"{'' if vertex in best else '-'}x{vertex}" for vertex in range(1, order + 1)))
