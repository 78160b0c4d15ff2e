"""Runs one verification check against the talus that $TALUS names, or lists the checks."""

import argparse
import importlib
import json
import os
import sys
import tempfile
from pathlib import Path

import harness

AREAS = ("cover", "consolidation", "seepage", "stages", "hard_ground", "failure", "safety", "fractures",
         "jointed_ground", "thmc", "transport", "vibration", "absorbing", "reservoirs", "motions", "restart",
         "permeability", "cracks", "tips", "blocks", "studies")


def checks():
    for area in AREAS:
        for name, function in vars(importlib.import_module(area)).items():
            if getattr(function, "is_check", False) and function.__module__ == area:
                yield f"{area}.{name}", function


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", nargs="?", help="AREA.CHECK; without it, the checks are listed")
    parser.add_argument("--findings", type=Path, help="a folder in which to record what the check found")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep its cases and results")
    options = parser.parse_args()
    known = dict(checks())
    if not options.name:
        for name, function in known.items():
            print(name, "LONG" if getattr(function, "is_long", False) else "")
        return
    function = known[options.name]
    with tempfile.TemporaryDirectory() as scratch:
        findings = list(function(harness.Talus(Path(os.environ["TALUS"]).resolve(), options.keep or scratch)))
    for finding in findings:
        print(" " if finding.holds else "!", finding.text)
    if options.findings:
        options.findings.mkdir(exist_ok=True)
        record = {"about": function.__doc__.splitlines()[0], "findings": [vars(finding) for finding in findings]}
        (options.findings / f"{options.name}.json").write_text(json.dumps(record))
    sys.exit(0 if findings and all(finding.holds for finding in findings) else 1)


if __name__ == "__main__":
    main()
