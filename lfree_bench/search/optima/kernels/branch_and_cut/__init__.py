"""Branch and cut on the hitting-set side, for hypergraphs whose independent sets are large.

A set is independent when the vertices that it leaves out hit every edge. The linear relaxation gives each
open vertex a share of being left out, and asks of each *row* (an edge, a clique or a cut) that the shares of
its vertices add up to its need. All arithmetic is in integers, with `ONE` standing for 1, so bounds are
exact.
"""
