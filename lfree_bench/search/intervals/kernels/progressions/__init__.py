"""The step of the interval search for x + y = 2z, where one shift finds all that a new element forbids.

The task is a progression-free set of `size` positions in 0..length-1 that holds both ends. Positions are
chosen in ascending order. The state keeps the *reflections* 2p - s of the chosen s about the last choice p;
moving on by g raises them all by 2g, and they are then exactly the positions that the new choice forbids. The
one other source of progressions is the far end, which forbids its midpoint with each choice.

`layout` has the pruning rules. `sweep` walks the sparse start of the tree, `batch` its bulk, and `finish` the
few branches that survive.
"""
