"""Checks a tree against a table of layers. Each check returns a line for each fault.

A file may use its own folder, the earlier folders of its library, and the public headers of the
libraries that its own uses. The files directly in lib/NAME are the top layer of that library.
"""

import json
import os
import re
import shlex
import subprocess
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

MAX_FILES = 30
SOURCE_SUFFIXES = {".c", ".h", ".cpp", ".inc", ".def"}
INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*(["<])([^">]+)[">]', re.M)
# nm's letters for strong definitions. An inline function or a template is a weak one in each
# object that uses it, so it belongs to none of them.
DEFINED = set("TDBRGSC")


@dataclass
class Library:
    folders: list = field(default_factory=list)  # lowest first
    headers: list = field(default_factory=list)  # its public ones, from include/
    uses: list = field(default_factory=list)
    only_headers: list = field(default_factory=list)  # if any, all that it may include of others
    may_have_cycles: bool = False  # among the files of one folder


@dataclass
class Layout:
    libraries: dict
    recursions: list = field(default_factory=list)  # sets of files that may call each other
    forwarders: set = field(default_factory=set)  # names of files that define others' symbols


def built_objects(root, build):
    """Maps each compiled source under lib to its object file.

    The compilation database leaves out the stale objects of files that have moved.
    """
    objects = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"]).resolve()
        # A unity build's unit includes one folder's files, of which the first stands for all.
        if source.parent.name == "Unity":
            source = Path(INCLUDE.findall(source.read_text(encoding="utf-8"))[0][1]).resolve()
        if source.is_relative_to(root / "lib"):
            words = shlex.split(entry["command"])
            output = Path(entry["directory"], words[words.index("-o") + 1])
            name = source.relative_to(root).as_posix()
            # A generator with several configurations lists each, built or not.
            if name not in objects or output.exists():
                objects[name] = output
    return objects


def symbols(objects):
    """For each source, the names that its object file defines, and those that it needs."""
    sources = {str(path): source for source, path in objects.items()}
    # One run for all, since nm takes long to start where it loads LLVM's plugin.
    command = [os.environ.get("NM", "nm"), "-A", "-g", "-P", *sources]
    listing = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    tables = {source: (set(), set()) for source in sorted(objects)}
    for line in listing.splitlines():
        path, entry = line.rsplit(": ", 1)
        name, kind = entry.split()[:2]
        defined, needed = tables[sources[path]]
        if kind in DEFINED:
            defined.add(name)
        elif kind == "U":
            needed.add(name)
    return tables


def cycles(edges):
    """The strongly connected components that have several nodes."""
    reach = {}
    for start in edges:
        reach[start], pending = {start}, [start]
        while pending:
            new = edges.get(pending.pop(), set()) - reach[start]
            reach[start] |= new
            pending += new
    components = {frozenset(b for b in reach[a] if a in reach.get(b, ())) for a in reach}
    return sorted((set(nodes) for nodes in components if len(nodes) > 1), key=sorted)


class Tree:
    """Files are named by their paths from the root."""

    def __init__(self, root, layout, objects):
        self.root, self.layout = root, layout
        self.files = sorted(
            path.relative_to(root).as_posix()
            for top in ("include", "lib")
            for path in (root / top).rglob("*")
            if path.is_file()
        )
        self.public = {
            f"include/{header}": name
            for name, library in layout.libraries.items()
            for header in library.headers
        }
        self.references = self.find_references(objects)

    def library_of(self, file):
        name = self.public.get(file) if file.startswith("include/") else file.split("/")[1]
        return name if name in self.layout.libraries else None

    def layer_of(self, file):
        """Its rank in its library, or None if the table lacks it. Public headers are lowest."""
        name = self.library_of(file)
        if name is None:
            return None
        if file in self.public:
            return -1
        layers = [*self.layout.libraries[name].folders, ""]
        folder = "/".join(file.split("/")[2:-1])
        return layers.index(folder) if folder in layers else None

    def sources(self):
        return [file for file in self.files if Path(file).suffix in SOURCE_SUFFIXES]

    def find_references(self, objects):
        """Lists (user, symbol, definer). A symbol of the user's own library hides any other."""
        tables = symbols(objects)
        definers = defaultdict(list)
        for file, (defined, _) in tables.items():
            if Path(file).name not in self.layout.forwarders:
                for name in defined:
                    definers[name].append(file)
        references = []
        for user, (_, needed) in tables.items():
            for name in sorted(needed):
                own = [f for f in definers[name] if self.library_of(f) == self.library_of(user)]
                references += [(user, name, definer) for definer in own or definers[name]]
        return references

    def includes(self, file):
        """The files of this tree that a file includes."""
        here = Path(file).parent
        for quote, name in INCLUDE.findall((self.root / file).read_text(encoding="utf-8")):
            folders = [here, "include", "lib"] if quote == '"' else ["include", "lib"]
            paths = (os.path.normpath(Path(folder, name)) for folder in folders)
            found = next((path for path in paths if (self.root / path).is_file()), None)
            if found:
                yield found

    def why_not(self, user, used):
        """Why one file may not use another, or None. table_faults reports unknown files."""
        if user not in self.files or used not in self.files:
            return "which is outside include and lib"
        if self.layer_of(user) is None or self.layer_of(used) is None:
            return None
        own, other = self.library_of(user), self.library_of(used)
        if own == other:
            return "of a later layer" if self.layer_of(used) > self.layer_of(user) else None
        allowed = other in self.layout.libraries[own].uses
        return None if allowed else f"but {own} may not use {other}"

    def why_not_include(self, user, used):
        reason = self.why_not(user, used)
        own, other = self.library_of(user), self.library_of(used)
        if reason or own == other or own is None or other is None:
            return reason
        if used not in self.public:
            return f"which is private to {other}"
        allowed = self.layout.libraries[own].only_headers
        if allowed and used.removeprefix("include/") not in allowed:
            return f"but {own} may include only {', '.join(allowed)}"
        return None

    def table_faults(self):
        unknown = {
            file if file.startswith("include/") else os.path.dirname(file)
            for file in self.sources()
            if self.layer_of(file) is None
        }
        listed = [*self.public] + [
            f"lib/{name}/{folder}"
            for name, library in self.layout.libraries.items()
            for folder in library.folders
        ]
        return [f"{path} is not in the table of layers" for path in sorted(unknown)] + [
            f"{path} is in the table of layers, but does not exist"
            for path in listed
            if not (self.root / path).exists()
        ]

    def size_faults(self):
        sizes = Counter(os.path.dirname(file) for file in self.files if file.startswith("lib/"))
        return [
            f"{folder} has {size} files; split it into folders of at most {MAX_FILES}"
            for folder, size in sizes.items()
            if size > MAX_FILES
        ]

    def include_faults(self):
        return [
            f"{user} includes {used}, {reason}"
            for user in self.sources()
            for used in self.includes(user)
            if (reason := self.why_not_include(user, used))
        ]

    def symbol_faults(self):
        """A public header declares functions of all layers, so includes do not show these."""
        return [
            f"{user} uses {name} from {definer}, {reason}"
            for user, name, definer in self.references
            if (reason := self.why_not(user, definer))
        ]

    def cycle_faults(self):
        edges = defaultdict(set)
        for user, _, definer in self.references:
            library = self.layout.libraries.get(self.library_of(user))
            if library and not library.may_have_cycles:
                edges[user].add(definer)
        found = cycles(edges)
        return [
            f"these files call each other: {', '.join(sorted(files))}"
            for files in found
            if files not in self.layout.recursions
        ] + [
            f"this recursion is in the table, but not in the code: {', '.join(sorted(files))}"
            for files in self.layout.recursions
            if files not in found
        ]
