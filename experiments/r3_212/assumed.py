"""Print, as a b-file, the optima for 1..211 that the ledger beside this script assumes (OEIS A003002)."""

import json
from pathlib import Path

with Path(__file__).with_name("ledger.jsonl").open() as ledger:
    assumed = json.loads(ledger.readline())["task"]["assumed"]
for n, optimum in enumerate(assumed, 1):
    print(n, optimum)
