"""Checks the rooms and the names; docs/architecture.md gives the rules."""

import re
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass

# A room includes only itself and those before it.
ROOMS = [
    "core/base", "core/basis", "core/tmesh", "core/umesh", "core/spline", "core/region",
    "core/measure", "core/project", "core/body", "core/tessellate", "core/edit", "core/document",
    "core/formats", "core/operations", "render", "ui", "app", "tests",
]

# The header that includes the whole of the public library.
UMBRELLA = "core/knotwork.h"

# Words that once hid a standard term, as parts of identifiers, and what to say instead.
RETIRED = {
    "vote[sdr]?|voters|voting|ballots?": "an element's contribution to an average",
    "tally|tallies|tallied": "sum or count",
    "gauge[sd]?|gauging": "error estimate or bound",
    "survey(s|ed|or|ing)?": "sample, measure or mark",
    "menders?": "repair",
    "rims?": "boundary",
    "tidy|tidied|tidies|tidying": "merge, sort or remove",
    "news": "changes or progress",
}
UNIT = re.compile("us_?survey", re.IGNORECASE)  # the proper name of some lengths

INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*(?:"([^"]+)"|<((?:app|core|render|ui|tests)/.+)>)',
                     re.MULTILINE)
PROSE = re.compile(r"""//.*|/\*[\s\S]*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""")
WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
TYPE = re.compile(r"\b(?:struct|union|enum|class)\s+_?(\w+)\s*\{|\btypedef\b")
ALIAS = re.compile(r"typedef\s+(?:struct|union|enum)\s+_?(\w+)\s+\1\s*;")


@dataclass
class Source:
    path: str
    code: str  # with comments and strings blanked
    includes: dict[str, int]  # the line of each

    def line_at(self, offset: int) -> int:
        return self.code.count("\n", 0, offset) + 1


@dataclass
class Fault:
    path: str
    line: int
    message: str
    others: tuple[str, ...] = ()  # further files that have a part in it


Tree = dict[str, Source]


def parse(path: str, text: str) -> Source:
    includes = {found[1] or found[2]: text.count("\n", 0, found.start()) + 1
                for found in INCLUDE.finditer(text)}
    return Source(path, PROSE.sub(lambda found: " " + "\n" * found[0].count("\n"), text), includes)


def room_of(path: str) -> str | None:
    if path == UMBRELLA:
        return "core/operations"
    return next((room for room in ROOMS if path.startswith(room + "/")), None)


def module_of(path: str) -> str:
    return re.sub(r"(-private|-internal)?\.\w+$", "", path)


def check_rooms(tree: Tree) -> Iterator[Fault]:
    for path, source in tree.items():
        room = room_of(path)
        if not room:
            yield Fault(path, 1, "is in no room; move it, or add its folder to ROOMS in "
                        "tests/lint/structure.py and to docs/architecture.md")
            continue
        for header, line in source.includes.items():
            other = room_of(header)
            if header not in tree:
                yield Fault(path, line, f"{header} is no path from the root of the project")
            elif other and ROOMS.index(other) > ROOMS.index(room):
                yield Fault(path, line, f"{room} must not include {header}: {other} is built on it")


def shortest_circle(uses: dict[str, dict[str, Fault]], start: str) -> list[str]:
    ways = deque([[start]])
    seen = set()
    while ways:
        way = ways.popleft()
        for module in uses.get(way[-1], {}):
            if module == start:
                return way
            if module not in seen:
                seen.add(module)
                ways.append([*way, module])
    return []


def check_circles(tree: Tree) -> Iterator[Fault]:
    uses: dict[str, dict[str, Fault]] = defaultdict(dict)
    for path, source in tree.items():
        for header, line in source.includes.items():
            if module_of(header) != module_of(path):
                uses[module_of(path)][module_of(header)] = Fault(path, line, f"includes {header}")
    reported: set[str] = set()
    for circle in sorted((shortest_circle(uses, module) for module in uses), key=len):
        if not reported.issuperset(circle):
            reported.update(circle)
            links = [uses[a][b] for a, b in zip(circle, circle[1:] + circle[:1])]
            steps = "".join(f"\n    {link.path}:{link.line} {link.message}" for link in links)
            yield Fault(links[0].path, links[0].line, f"modules form a circle:{steps}",
                        tuple(link.path for link in links))


def check_private(tree: Tree) -> Iterator[Fault]:
    for path, source in tree.items():
        for header, line in source.includes.items():
            if room_of(path) in ("app", "render", "ui") and re.match(r"core/.*-private\.h", header):
                yield Fault(path, line, f"{header} is private to the core; "
                            "use the accessors, or the module's *-internal.h")


def typedef_name(code: str, start: int) -> str | None:
    """None where it only announces a struct of the same name."""
    if ALIAS.match(code, start):
        return None
    depth = 0
    for mark in re.compile(r"[{};]").finditer(code, start):
        depth += {"{": 1, "}": -1, ";": 0}[mark[0]]
        if mark[0] == ";" and depth == 0:
            tail = code[start:mark.end()].rpartition("}")[2]
            name = re.search(r"\(\s*\*\s*(\w+)\s*\)\s*\(|(\w+)\s*(?:\((?!\s*\*)|[\[;])", tail)
            return name and (name[1] or name[2])
    return None


def types_defined(source: Source) -> dict[str, int]:
    names = ((found[1] or typedef_name(source.code, found.start()), found.start())
             for found in TYPE.finditer(source.code))
    return {name: source.line_at(offset) for name, offset in names if name}


def check_types(tree: Tree) -> Iterator[Fault]:
    """A type without the prefix Kw that only its own .c file can see may have any name."""
    places: dict[str, list[tuple[str, int]]] = defaultdict(list)
    for path, source in tree.items():
        for name, line in types_defined(source).items():
            if name.startswith("Kw") or path.endswith((".h", ".hpp")):
                places[name].append((path, line))
    for name, ((first, first_line), *later) in places.items():
        for path, line in later:
            yield Fault(path, line, f"the type {name} is also defined at {first}:{first_line}",
                        (first,))


def check_names(tree: Tree) -> Iterator[Fault]:
    advice: dict[str, str | None] = {}
    for path, source in tree.items():
        for word in sorted(set(WORD.findall(UNIT.sub("", f"{path} {source.code}")))):
            if word not in advice:
                advice[word] = next((instead for forms, instead in RETIRED.items()
                                     if re.fullmatch(forms, word.lower())), None)
            if advice[word]:
                offset = next((found.start() for found in WORD.finditer(source.code)
                               if found[0] == word), 0)
                yield Fault(path, source.line_at(offset),
                            f"the name “{word}” is retired; say instead: {advice[word]}")


def faults(tree: Tree) -> list[Fault]:
    checks = (check_rooms, check_circles, check_private, check_types, check_names)
    return [fault for check in checks for fault in check(tree)]
