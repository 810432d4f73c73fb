"""Fail if a wheel lacks a file that git tracks in the package: python .ci/check_wheel.py WHEEL"""

import subprocess
import sys
import zipfile
from pathlib import PurePosixPath

NOT_SHIPPED = {
    "CHANGELOG.md",
    "benchmarks",
    "docs",
    "tests",
    "README.md",
    "CONTRIBUTING.md",
    "CITATION.cff",
    "biome.json",
    "mkdocs.yml",
    "package.json",
    "pyproject.toml",
    "tsconfig.json",
}

tracked = map(PurePosixPath, subprocess.check_output(["git", "ls-files"], text=True).splitlines())
wanted = {
    f"framespace/{path}" for path in tracked if path.parts[0] not in NOT_SHIPPED and path.parts[0][0] != "."
}
with zipfile.ZipFile(sys.argv[1]) as wheel:
    missing = sorted(wanted - set(wheel.namelist()))
if missing:
    sys.exit(f"the wheel leaves out {', '.join(missing)}: see [tool.setuptools] in pyproject.toml")
print(f"the wheel has all {len(wanted)} files")
