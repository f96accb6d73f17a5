"""Usage: match_dump.py PAGE DUMP. Fails unless each excerpt on the page is in its phase's dump."""

import re
import sys
from pathlib import Path

page, dump = (Path(name).read_text() for name in sys.argv[1:])
phases = {part.splitlines()[0]: part for part in re.split(r"(?m)^(?=\*\*\* Motzkin)", dump) if part}
excerpts = re.findall(r"(?ms)^```\n(\*\*\* Motzkin.*?)^```", page)
assert [excerpt.splitlines()[0] for excerpt in excerpts] == list(phases), list(phases)
for excerpt in excerpts:
    remaining = iter(phases[excerpt.splitlines()[0]].splitlines())
    for line in excerpt.splitlines():
        pattern = ".*".join(map(re.escape, line.split("...")))
        if line.strip() != "..." and not any(re.match(pattern, own) for own in remaining):
            sys.exit(f"not in the dump: {line}")
