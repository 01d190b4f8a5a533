"""Use an installed wheel as a newcomer would, from an empty folder outside the checkout."""

import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

COMMAND = str(Path(sys.executable).with_name("ionoteach"))
NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"


def output(*words: str) -> str:
    return subprocess.check_output([COMMAND, *words], encoding="utf-8")


def check_lab(language: str) -> None:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = ["--lang", language, "--no-browser", "--allow-root", f"--port={port}"]
    lab = subprocess.Popen([COMMAND, "lab", language, *options], stderr=subprocess.DEVNULL)
    try:
        for _attempt in range(120):
            try:
                urllib.request.urlopen(f"http://127.0.0.1:{port}/api").close()
                break
            except OSError:
                time.sleep(0.5)
        else:
            sys.exit("JupyterLab did not start.")
    finally:
        lab.terminate()
        lab.wait()
    assert len(list(Path(language).glob("*.ipynb"))) == len(list(NOTEBOOKS.glob("*.ipynb")))


assert "114.5 km" in output("example")
Path("paper.csv").write_text("2,47;17\n2,23;16,5\n1,77;16\n1,14;16\n0,39;7\n", encoding="utf-8")
row = output("invert", "paper.csv", "--h0", "100", "--n", "10", "--fv", "2.5").splitlines()[1]
assert round(float(row.split(",")[3]), 1) == 114.5
output("worksheet", "sheets", "--students", "1", "--lang", "id")
assert len(list(Path("sheets").glob("*.pdf"))) == 3  # the sheet, the class's file and the key
check_lab("en")
check_lab("id")
output("handout", "week1", "--from", "en/02-example.ipynb")
marks = output("mark", "week1", "--from", "en/02-example.ipynb")
assert marks.splitlines()[1].endswith(",blank,blank,blank,blank,blank")
print("The wheel works outside the checkout.")
