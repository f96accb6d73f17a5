"""The visits that a .cloog file asks for, enumerated by isl. It shares no code with the product."""

import ctypes
import os
import re
from dataclasses import dataclass

from harness import call

MOST_POINTS = 150000

isl = ctypes.CDLL(os.environ["ISL"])
pointer = ctypes.c_void_p
Callback = ctypes.CFUNCTYPE(ctypes.c_int, pointer, pointer)
for name, result, arguments in [
        ("ctx_alloc", pointer, []),
        ("set_read_from_str", pointer, [pointer, ctypes.c_char_p]),
        ("set_is_bounded", ctypes.c_int, [pointer]),
        ("set_foreach_point", ctypes.c_int, [pointer, Callback, pointer]),
        ("set_sample_point", pointer, [pointer]),
        ("set_is_empty", ctypes.c_int, [pointer]),
        ("point_to_str", ctypes.c_char_p, [pointer]),
        ("point_free", pointer, [pointer]),
        ("set_free", pointer, [pointer])]:
    function = getattr(isl, "isl_" + name)
    function.restype, function.argtypes = result, arguments
CONTEXT = isl.isl_ctx_alloc()


class Unbounded(Exception):
    pass


class TooMany(Exception):
    pass


def points(names, formula, just_one=False):
    found = []

    def collect(point, _):
        found.append(tuple(map(int, re.findall(rb"-?\b\d+", isl.isl_point_to_str(point)))))
        isl.isl_point_free(point)
        return -(len(found) > MOST_POINTS)

    text = f"{{ [{', '.join(names)}] : {formula} }}"
    handle = isl.isl_set_read_from_str(CONTEXT, text.encode())
    assert handle, text
    if just_one and not isl.isl_set_is_empty(handle):
        collect(isl.isl_set_sample_point(handle), None)
        return found
    if not isl.isl_set_is_bounded(handle):
        raise Unbounded
    isl.isl_set_foreach_point(handle, Callback(collect), None)
    isl.isl_set_free(handle)
    if len(found) > MOST_POINTS:
        raise TooMany
    return found


@dataclass
class Matrix:
    rows: list
    variables: int  # without the locals
    first_local: int
    locals: int

    def formula(self, names):
        hidden = [f"e{k}" for k in range(self.locals)]
        columns = names[:self.first_local] + hidden + names[self.first_local:]
        rows = [" + ".join([f"{a}*{x}" for a, x in zip(row[1:], columns) if a] + [str(row[-1])])
                + (" >= 0" if row[0] else " = 0") for row in self.rows]
        body = " and ".join(rows) or "true"
        return f"(exists ({', '.join(hidden)} : {body}))" if hidden else f"({body})"


def formula(union, names):
    return "(" + (" or ".join(matrix.formula(names) for matrix in union) or "false") + ")"


def read_union(lines):
    header = [int(word) for word in next(lines)]
    if len(header) == 1:
        return [read_union(lines)[0] for _ in range(header[0])]
    rows, columns, outputs, inputs, hidden = (header + [0, 0, 0])[:5]
    return [Matrix([[int(word) for word in next(lines)] for _ in range(rows)],
                   columns - 2 - hidden, outputs + inputs, hidden)]


def numbered(prefix, count):
    return [f"{prefix}{k}" for k in range(count)]


class Problem:
    def __init__(self, text):
        words = (line.split("#")[0].split() for line in text.splitlines())
        lines = (line for line in words if line and line[0].lstrip("-").isdigit())
        self.context = read_union(lines)
        self.parameters = numbered("p", self.context[0].variables)
        next(lines)
        self.domains = []
        for _ in range(int(next(lines)[0])):
            self.domains.append(read_union(lines))
            next(lines)
        next(lines, None)
        self.scatterings = [read_union(lines) for _ in range(int(next(lines, [0])[0]))]
        self.depths = [domain[0].variables - len(self.parameters) for domain in self.domains]

    def choose_parameters(self, size):
        """Values in the context, each near `size` if the ones before it allow that. A positive
        size also asks for an instance of the first statement."""
        condition = formula(self.context, self.parameters)
        if size > 0 and self.domains:
            iterators = numbered("i", self.depths[0])
            instance = formula(self.domains[0], iterators + self.parameters)
            useful = f"{condition} and (exists ({', '.join(iterators + ['z'])} : {instance}))"
            if points(self.parameters, useful, just_one=True):
                condition = useful
        for k, name in enumerate(self.parameters):
            for distance in (0, 3, 40, 1000):
                near = f"{condition} and {-distance} <= {name} - {size + k % 2} <= {distance}"
                if points(self.parameters, near, just_one=True):
                    condition = near
                    break
        return points(self.parameters, condition, just_one=True)[0]

    def tie_break(self, number, point):
        """Neighbours in the file share their next loop, unless a statement between them has no
        such loop."""
        key = []
        for depth in range(len(point) + 1):
            ended = self.depths[:number].count(depth)
            key += [2 * ended + (depth == len(point)), *point[depth:depth + 1]]
        return key

    def instances(self, number, values):
        iterators = numbered("i", self.depths[number])
        condition = formula(self.domains[number], iterators + self.parameters)
        times = []
        if self.scatterings:
            union = self.scatterings[number]
            times = numbered("t", union[0].variables - len(iterators + self.parameters))
            condition += " and " + formula(union, times + iterators + self.parameters)
        condition += "".join(f" and {p} = {v}" for p, v in zip(self.parameters, values))
        for found in points(self.parameters + times + iterators, condition):
            time, point = found[len(values):][:len(times)], found[len(values) + len(times):]
            yield time, self.tie_break(number, point), number, point

    def visits(self, values):
        instances = [x for k in range(len(self.domains)) for x in self.instances(k, values)]
        return [call(number + 1, *point) for _, _, number, point in sorted(instances)]
