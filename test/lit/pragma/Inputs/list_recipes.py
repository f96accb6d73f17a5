"""Prints the loops of the IR on standard input that carry a recipe, sorted by source position."""

import re
import sys

text = sys.stdin.read()
nodes = dict(re.findall(r"^(!\d+) = (?:distinct )?(.*)$", text, re.MULTILINE))
if re.search(r"motzkin\.marker|llvm\.loop\.align\", i32 \d{10}", text):
    sys.exit("a marker is left in the IR")

found = set()
for function, body in re.findall(r"^define [^@]*@(\S+?)\((.*?)^}", text, re.MULTILINE | re.DOTALL):
    for loop in re.findall(r"!llvm\.loop (!\d+)", body):
        operands = [nodes[name] for name in re.findall(r"!\d+", nodes[loop])[1:]]
        recipes = re.findall(r'"motzkin\.recipe", !"(.*?)"', " ".join(operands))
        if recipes:
            line, column = re.search(r"line: (\d+), column: (\d+)", operands[0]).groups()
            others = " ".join(node for node in operands if node.startswith('!{!"llvm.'))
            found.add((int(line), int(column), function, " ".join(recipes), others, loop))

for line, column, function, recipe, others, _ in sorted(found):
    print(f"{function} {line}:{column} {recipe} | {others}")
print(f"{len(found)} loops")
