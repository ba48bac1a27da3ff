"""Installs chartgen from a wheel, an sdist and a git URL, and does its three jobs outside the checkout."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
JOBS = {"jnd-series": "chart.pdf", "display-steps": "steps.png", "threshold-spaces": "sheet.pdf"}
MAGIC = {".pdf": b"%PDF", ".png": b"\x89PNG"}


def call(*command: str | Path, cwd: Path) -> None:
    subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.DEVNULL, env=os.environ | {"LC_ALL": "C"})


def main(work: Path) -> None:
    call(sys.executable, "-m", "build", "--outdir", work, PROJECT, cwd=work)
    call(sys.executable, "-m", "venv", "venv", cwd=work)
    programs = work / "venv" / ("Scripts" if os.name == "nt" else "bin")
    pip = [programs / "python", "-m", "pip", "--quiet", "--disable-pip-version-check"]
    for source in (*work.glob("*.whl"), *work.glob("*.tar.gz"), f"git+{PROJECT.as_uri()}"):
        call(*pip, "install", source, cwd=work)
        call(programs / "python", "-m", "chartgen", "--version", cwd=work)
        for template, name in JOBS.items():
            call(programs / "chartgen", "render", template, "-o", name, cwd=work)
            if not (work / name).read_bytes().startswith(MAGIC[Path(name).suffix]):
                sys.exit(f"installed from {source}, chartgen wrote no proper {name}")
            (work / name).unlink()
        call(*pip, "uninstall", "--yes", "chartgen", cwd=work)
        print(f"Works when installed from {Path(source).name if isinstance(source, Path) else 'git'}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
