"""The page's ES modules as one script, so that the page is one file and its user needs no Node.

It knows the two forms that the scripts use: `import { a, b } from "./path.js";` and `export` before a declaration.
"""

import posixpath
import re
from importlib.resources.abc import Traversable

IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
EXPORT = re.compile(r"^export ((?:async )?(?:const|class|function\*?) (\w+))", re.MULTILINE)


def joined(folder: Traversable, main: str) -> str:
    """Each module runs in a function of its own, after those that it imports."""
    scripts: dict[str, str] = {}

    def add(path: str) -> None:
        def imported(statement: re.Match[str]) -> str:
            other = posixpath.normpath(posixpath.join(posixpath.dirname(path), statement[2]))
            if other not in scripts:
                add(other)
            return f'const {statement[1]} = modules["{other}"];'

        source = IMPORT.sub(imported, folder.joinpath(*path.split("/")).read_text("utf-8"))
        names = ", ".join(name for _, name in EXPORT.findall(source))
        body = EXPORT.sub(r"\1", source)
        scripts[path] = f'modules["{path}"] = (() => {{\n{body}return {{ {names} }};\n}})();'

    add(main)
    return "\n".join(["const modules = {};", *scripts.values()])
