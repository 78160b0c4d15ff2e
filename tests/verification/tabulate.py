"""Writes the manual's verification page from the findings that the checks recorded."""

import json
import sys
from pathlib import Path

HEAD = """# Verification

`make verify` runs every check in `tests/verification/` through the `talus` command, and writes this page. Each check
sets results against a closed form, an independent solver or a conservation law; most grids are shifted so that they fit
no face of the model. The table gives the number of comparisons in a check, and the one that comes nearest to its limit.
"""


def main():
    findings, page = (Path(argument) for argument in sys.argv[1:])
    text, area = HEAD, None
    for file in sorted(findings.glob("*.json")):
        record = json.loads(file.read_text())
        own_area, name = file.stem.split(".")
        if own_area != area:
            area = own_area
            text += f"\n## {area.replace('_', ' ').capitalize()}\n\n| check | problem | hold | nearest to its limit |\n"
            text += "| --- | --- | --- | --- |\n"
        nearest = max(record["findings"], key=lambda finding: finding["share"])
        held = sum(finding["holds"] for finding in record["findings"])
        text += f"| `{name}` | {record['about']} | {held} of {len(record['findings'])} | {nearest['text']} |\n"
    page.write_text(text)


if __name__ == "__main__":
    main()
