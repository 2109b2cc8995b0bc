"""lint.py [FILE...]: checks those files, or all. `./run lint` sets up build/ and then calls this."""

import os
import re
import sys
from pathlib import Path

import cache
import structure
import tools

ROOT = Path(__file__).resolve().parents[2]
FOLDERS = [".ci", "app", "core", "render", "resources", "tests", "ui"]


def is_c(path: str) -> bool:
    return path.endswith((".c", ".h", ".cpp", ".hpp"))


def is_shell(path: str) -> bool:
    with open(path, "rb") as file:
        return bool(re.match(rb"#!.*\b(ba)?sh\b", file.readline(80)))


def chosen(files: list[str], wanted: list[Path]) -> list[str]:
    """Those of `files` that are among `wanted`, or in a folder that is."""
    found = set()
    for each in wanted:
        within = {path for path in files if (ROOT / path).is_relative_to(each)}
        if not within and not (each.exists() and each.is_relative_to(ROOT)):
            sys.exit(f"{each} is no file of the project.")
        found |= within
    return sorted(found)


def check_structure(files: list[str], paths: list[str]) -> bool:
    tree = {path: structure.parse(path, Path(path).read_text("utf-8", "replace"))
            for path in files if is_c(path)}
    faults = [fault for fault in structure.faults(tree) if {fault.path, *fault.others} & {*paths}]
    for fault in faults:
        print(f"{fault.path}:{fault.line}: {fault.message}", flush=True)
    return not faults


def main(arguments: list[str]) -> int:
    wanted = [Path(argument).resolve() for argument in arguments]
    os.chdir(ROOT)
    files = sorted(["run", *(str(path) for folder in FOLDERS for path in Path(folder).rglob("*")
                             if path.is_file())])
    paths = chosen(files, wanted) if wanted else files
    code = [path for path in paths if is_c(path)]
    quick = [check_structure(files, paths), tools.clang_format(code),
             tools.shellcheck([path for path in paths if is_shell(path)])]
    clean = all(quick) and tools.clang_tidy(code)
    cache.forget_unused()
    if not all(quick):
        print("clang-tidy runs once the faults above are mended.")
    print("Lint is clean." if clean else "Lint has failed.")
    return 0 if clean else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
