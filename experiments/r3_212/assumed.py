"""Print, as a b-file, the optima for 1..211 that the ledger beside this script assumes (OEIS A003002)."""

from pathlib import Path

from lfree_bench.formats.ledgers import read_ledger

for n, optimum in enumerate(read_ledger(Path(__file__).with_name("ledger.jsonl")).task.assumed, 1):
    print(n, optimum)
