"""What spreadsheets and data frames put in a table that is not data."""

import re

# #REF!, #NAME?, #DIV/0! and #N/A, in any language. They begin like comments.
CELL_ERROR = r"#(?:[\u00a1\u00bf]?[A-Z\u00c0-\u00de\u0410-\u042f/0_]+[!?]|N/[AD]\b|NV\b)"
LOST_VALUE = re.compile(
    rf"{CELL_ERROR}|Err:[0-9]{{3}}|(?i:[+-]?(?:nan|inf(?:inity)?)|n/?a|n\.a\.|<na>|null|none|missing)"
)
SUMMARY = re.compile(
    r"(?:(?:sub|grand )?-?total[se]?|sum|mean|average|summe|gesamt(?:summe|ergebnis)?|somme|suma"
    r"|total (?:general|g\u00e9n\u00e9ral|result)):?",
    re.IGNORECASE,
)
INDEX_NAMES = {"", "#", "i", "id", "idx", "index", "k", "n", "no", "no.", "nr", "row", "unnamed: 0"}
