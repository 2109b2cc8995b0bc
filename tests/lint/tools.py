"""Runs clang-format, clang-tidy and shellcheck on the files that have not passed as they are."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import cache

BUILD = "build"

# clang-tidy's count of what it ignored in system headers.
IGNORED = re.compile(r"^\d+ warnings? generated\.\n", re.MULTILINE)


@dataclass
class Job:
    path: str
    flags: list[str]  # of the compiler
    reads: list[str] | None  # besides the tool's settings; None if unknown, and so never cached


def program(name: str) -> Path:
    return Path(shutil.which(name) or sys.exit(f"{name} is not installed.")).resolve()


def version(name: str) -> str:
    """A distribution's patches change the program, but not always the version that it prints."""
    said = subprocess.check_output([name, "--version"], text=True)
    numbers = [line for line in said.splitlines() if "version" in line]
    return cache.Keys().of(numbers, [str(program(name))])


def run(command: list[str], settings: str, jobs: list[Job], together: int = 1) -> bool:
    """`settings` names the file that the tool looks for in the folders above a source.

    A tool that takes longer to start than to work is given several files `together`.
    """
    if not jobs:
        return True
    tool = [version(command[0]), *command]

    def key(job: Job, keys: cache.Keys) -> str:
        above = [str(folder / settings) for folder in Path(job.path).parents]
        return keys.of(tool + job.flags, [job.path, *above, *(job.reads or [])])

    before = cache.Keys()
    due = [job for job in jobs if job.reads is None or not cache.has_passed(key(job, before))]
    print(f"{command[0]}: {len(due)} of {len(jobs)} files to check", flush=True)

    def check(batch: list[Job]) -> bool:
        done = subprocess.run([*command, *(job.path for job in batch)], check=False, text=True,
                              errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        said = IGNORED.sub("", done.stdout)
        if len(batch) > 1 and (said or done.returncode != 0):
            return all([check([job]) for job in batch])
        if done.returncode != 0:
            said += f"{batch[0].path} fails {command[0]}.\n"
        print(said, end="", flush=True)
        # A file may have been saved while the tool ran.
        after = cache.Keys()
        for job in batch:
            if not said and job.reads is not None and key(job, after) == key(job, before):
                cache.note_pass(key(job, before))
        return done.returncode == 0

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return all(list(pool.map(check, [due[i:i + together] for i in range(0, len(due), together)])))


def compile_commands() -> dict[str, list[list[str]]]:
    """For each source, the commands that compile it."""
    commands: dict[str, list[list[str]]] = defaultdict(list)
    for entry in json.loads(Path(BUILD, "compile_commands.json").read_text("utf-8")):
        words = shlex.split(entry["command"])
        path = os.path.relpath(Path(entry["directory"], entry["file"]))
        compiler, *flags = words[1:] if words[0].endswith("ccache") else words
        # Clang finds the standard headers from the compiler's folder.
        commands[path].append([shutil.which(compiler) or compiler, *flags])
    return commands


def files_read(commands: dict[str, list[list[str]]]) -> dict[str, list[str]]:
    """For each source that can be preprocessed, all that Clang reads, system headers included."""
    folder = os.path.abspath(BUILD)
    entries = [{"directory": folder, "file": os.path.abspath(path), "arguments": [*words, "-w"]}
               for path, each in commands.items() for words in each]
    with tempfile.NamedTemporaryFile("w", suffix=".json") as database:
        json.dump(entries, database)
        database.flush()
        scanner = program("clang-tidy").with_name("clang-scan-deps")
        rules = subprocess.run([scanner, "-compilation-database", database.name], check=False,
                               capture_output=True, text=True).stdout
    names: dict[str, str] = {}
    scans: dict[str, list[list[str]]] = defaultdict(list)
    for rule in rules.replace("\\\n", "").splitlines():
        words = rule.partition(": ")[2].replace("\\ ", "\0").split()
        for word in set(words) - names.keys():
            names[word] = os.path.realpath(Path(folder, word.replace("\0", " ")))
        scans[os.path.relpath(names[words[0]])].append([names[word] for word in words])
    return {path: sorted(set().union(*each)) for path, each in scans.items()
            if len(each) == len(commands.get(path, [])) and all(map(os.path.isfile, each[0]))}


def clang_tidy(paths: list[str]) -> bool:
    """A header is checked through one source that includes it: its own, if it has one."""
    commands = compile_commands()
    sources = [path for path in paths if path.endswith((".c", ".cpp"))]
    headers = [path for path in paths if path not in sources]
    reads = files_read(commands if headers else {path: commands[path] for path in sources})
    for header in headers:
        whole = os.path.realpath(header)
        if not any(whole in reads.get(path, []) for path in sources):
            users = [path for path in sorted(reads) if whole in reads[path] and path[:6] != "build/"]
            sources += sorted(users, key=lambda path: Path(path).stem != Path(header).stem)[:1]
    jobs = [Job(path, sum(commands[path], []), reads.get(path)) for path in sources]
    command = ["clang-tidy", "-p", BUILD, "--quiet", "--extra-arg=-Wno-unknown-warning-option"]
    return run(command, ".clang-tidy", jobs)


def clang_format(paths: list[str]) -> bool:
    jobs = [Job(path, [], []) for path in paths]
    return run(["clang-format", "--dry-run", "--Werror"], ".clang-format", jobs, together=40)


def shellcheck(paths: list[str]) -> bool:
    return run(["shellcheck"], ".shellcheckrc", [Job(path, [], []) for path in paths])
