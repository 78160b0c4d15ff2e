"""Runs clang-tidy on all C++ code, or on the files given.

Most of clang-tidy's time goes into the libraries' headers, so files with the same flags are checked in bundles. Files
whose private names clash go into different bundles; a bundle that still does not compile is checked file by file.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PRIVATE_PART = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
DECLARED_NAME = re.compile(r"^(?!TEST|INSTANTIATE|RC_|template|using enum)[A-Za-z].*?(\w+)(?: :| =| \{|[({;])",
                           re.MULTILINE)


@dataclass
class Bundle:
    flags: tuple[str, ...]
    files: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)


def private_names(file: Path) -> set[str]:
    parts = PRIVATE_PART.findall(file.read_text())
    return {name for part in parts for name in DECLARED_NAME.findall(part)} - {"registered"}


def flags_of(command: str) -> tuple[str, ...]:
    words = shlex.split(command)
    return tuple(word for before, word in zip(words, words[1:])
                 if word.startswith(("-D", "-I", "-isystem", "-std")) or before == "-isystem")


def make_bundles(build: Path, wanted: set[Path]) -> list[Bundle]:
    bundles: list[Bundle] = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        file, flags = Path(entry["file"]), flags_of(entry["command"])
        if build in file.parents or (wanted and file not in wanted):
            continue
        names = private_names(file)
        fitting = [bundle for bundle in bundles if bundle.flags == flags and not bundle.names & names]
        if not fitting:
            bundles.append(Bundle(flags))
        chosen = fitting[0] if fitting else bundles[-1]
        chosen.files.append(file)
        chosen.names |= names
    return bundles


def tidy(source: Path, flags: tuple[str, ...]) -> subprocess.CompletedProcess[str]:
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(source), "--", *flags]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def check(bundle: Bundle, source: Path) -> bool:
    source.write_text("".join(f'#define registered registered_{index}\n#include "{file}"  // NOLINT\n'
                              "#undef registered\n" for index, file in enumerate(bundle.files)))
    results = [tidy(source, bundle.flags)]
    if "clang-diagnostic-error" in results[0].stdout and len(bundle.files) > 1:
        cause = next(line for line in results[0].stdout.splitlines() if "clang-diagnostic-error" in line)
        print("checking file by file, since", cause, flush=True)
        results = [tidy(file, bundle.flags) for file in bundle.files]
    for result in results:
        if result.returncode != 0:
            print(result.stdout or result.stderr, flush=True)
    return all(result.returncode == 0 for result in results)


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    bundles = make_bundles(build, {Path(name).resolve() for name in sys.argv[2:]})
    bundles.sort(key=lambda bundle: -len(bundle.files))
    sources = [build / f"bundle_{index}.cpp" for index in range(len(bundles))]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = list(pool.map(check, bundles, sources))
    print(f"clang-tidy: {sum(len(bundle.files) for bundle in bundles)} files in {len(bundles)} bundles")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
