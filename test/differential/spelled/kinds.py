"""The kinds of spelling, and the order in which they are applied."""

from collections.abc import Callable

from .buffers import spell_buffers, swap_vectors
from .checks import spell_checks
from .edges import spell_edges
from .elements import spell_elements
from .indirect import spell_data_tests, spell_indirect, spell_sparse
from .loops import spell_collapse, spell_hints, spell_sums, spell_tiles
from .nest import Nest
from .objects import spell_objects
from .offsets import spell_offsets, spell_slices
from .reductions import spell_reductions
from .rows import spell_rows
from .strides import spell_steps, spell_strides

# Subscripts change first, then loops, and last how the arrays are stored. Each function returns
# whether it fitted. A kind is in a kernel if one of its functions did.
PHASES: list[tuple[str, Callable[[Nest], bool]]] = [
    ("buffers", spell_buffers),
    ("sparse", spell_sparse),
    ("edges", spell_edges),
    ("strides", spell_steps),
    ("reductions", spell_reductions),
    ("indirect", spell_indirect),
    ("elements", spell_elements),
    ("sums", spell_sums),
    ("offsets", spell_slices),
    ("data-tests", spell_data_tests),
    ("collapse", spell_collapse),
    ("tiles", spell_tiles),
    ("hints", spell_hints),
    ("rows", spell_rows),
    ("strides", spell_strides),
    ("offsets", spell_offsets),
    ("objects", spell_objects),
    ("buffers", swap_vectors),
    ("checks", spell_checks),
]
# In the order of their last phases, which is that in which they claim arrays.
KINDS = list(dict.fromkeys(kind for kind, _ in reversed(PHASES)))[::-1]


def spell(nest: Nest) -> bool:
    """Returns whether all the kinds of the nest fitted."""
    fitted = {kind for kind, function in PHASES if kind in nest.kinds and function(nest)}
    return fitted == set(nest.kinds)
