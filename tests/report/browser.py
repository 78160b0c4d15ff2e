"""Loads a page in headless Chromium, cut off from the network."""

import html
import json
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

OPTIONS = ["--headless", "--no-sandbox", "--disable-gpu", "--no-first-run", "--disable-background-networking",
           "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
           "--enable-logging=stderr", "--window-size=1000,900"]
HELPERS = (Path(__file__).parent / "inspect.js").read_text(encoding="utf-8")


def load(page: Path, *options: str) -> str:
    """Chromium's output. Anything on the page's console, such as a script error or a refused load, is a failure."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        raise RuntimeError("these tests need Chromium: apt-get install chromium")
    profile = page.parents[1] / "browser"
    done = subprocess.run([program, *OPTIONS, f"--user-data-dir={profile}", *options, page.as_uri()],
                          capture_output=True, encoding="utf-8", timeout=120, check=True)
    complaints = [line for line in done.stderr.splitlines() if ":CONSOLE" in line]
    if complaints:
        raise AssertionError("\n".join(complaints))
    return done.stdout


def ask(page: Path, **questions: str) -> dict[str, Any]:
    """The values of JavaScript expressions, taken in order once the page is drawn. They may use inspect.js."""
    members = ", ".join(f"{name}: ({expression})" for name, expression in questions.items())
    script = f"<script>{HELPERS}\naddEventListener('load', () => answer({{{members}}}));</script>"
    copy = page.with_name("inspected.html")
    copy.write_text(page.read_text(encoding="utf-8") + script, encoding="utf-8")
    document = load(copy, "--dump-dom")
    found = re.search(r'<pre id="answers">(.*?)</pre>', document, re.DOTALL)
    if found is None or '<body data-state="ready">' not in document:
        raise AssertionError("the page was not drawn")
    answers: dict[str, Any] = json.loads(html.unescape(found[1]))
    return answers
