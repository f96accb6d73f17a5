"""Cuts clang's x86 assembly into kernels, and pastes them together at chosen offsets."""

import re

FUNCTION = re.compile(r"^[^\n]*# -- Begin function (\S+)\n.*?# -- End function\n", re.M | re.S)


def split(assembly: str, names: list[str]) -> dict[str, str]:
    """For each name, the functions that start with it, and the data that follows all functions."""
    functions = list(FUNCTION.finditer(assembly))
    if not functions:
        raise ValueError("the compiler's output is not commented x86 assembly")
    data = assembly[functions[-1].end() :]
    parts = {name: [each[0] for each in functions if each[1].startswith(name)] for name in names}
    texts = {name: ".text\n".join(["", *part, data]) for name, part in parts.items()}
    return {name: re.sub(r"[ \t]+# .*", "", text) for name, text in texts.items()}


def place(text: str, name: str, new_name: str, offset: int) -> str:
    """Renames a kernel and its labels, and starts its functions `offset` bytes after their
    alignment. The padding is never executed, and `name_call` does not move."""
    text = re.sub(rf"^(?={name}(?!_call)[\w.]*:)", f".skip {offset}\n", text, flags=re.M)
    return text.replace(name, new_name).replace(".L", f".L{new_name}_")
