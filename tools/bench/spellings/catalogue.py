"""The computations, and the spellings that fit each."""

from dataclasses import dataclass, replace

C, CXX, LIBCXX, FORTRAN = "C", "C++", "C++ with libc++", "Fortran"
PLAIN = "plain"


@dataclass(frozen=True)
class Computation:
    name: str
    size: int
    count: int  # of heads, time steps or taps
    forms: str  # the functions of kernels/NAME_forms.c


@dataclass(frozen=True)
class Spelling:
    name: str
    layout: str = "flat"
    language: str = C
    flags: tuple[str, ...] = ()  # for the kernel and the driver
    element: str = "double"
    file: str = ""  # what follows the computation's name in that of the source
    form: str = ""
    kernel_flags: tuple[str, ...] = ()
    work: int = 1  # operations, as a multiple of the plainest spelling's
    is_exact: bool = False  # its sums may be reordered, so its data must not round


@dataclass(frozen=True)
class Case:
    computation: Computation
    spelling: Spelling

    @property
    def name(self) -> str:
        return f"{self.computation.name}/{self.spelling.name}"

    @property
    def plainest(self) -> "Case":
        is_unsigned = self.spelling.element == UNSIGNED.element
        return replace(self, spelling=UNSIGNED if is_unsigned else Spelling(PLAIN))


TUNED = "tiles omp_simd walking_pointers"
EDGES = "periodic clamped mirrored"
DATA = "skip_zeros permuted_rows"
COMPUTATIONS = [
    Computation(
        "product",
        340,
        4,
        f"{TUNED} strips local_sums loop_hint collapsed slices {DATA} compressed_rows",
    ),
    Computation("stencil", 1200, 16, f"swapped_pointers parity {EDGES} {TUNED} collapsed"),
    Computation("filter", 700, 7, f"step dilation channels {EDGES} {TUNED} local_sums collapsed"),
    Computation("factorisation", 440, 0, f"{TUNED} {DATA}"),
]

UNSIGNED = Spelling("plain-unsigned", element="unsigned")
HARDENED = "-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST"
MATRICES = "dimension(:, :) :: a, b, c"
LAYOUTS = [
    Spelling(PLAIN),
    Spelling("row-pointers", "row_pointers"),
    Spelling("rows-from-1", "row_pointers", flags=("-DFIRST=1",)),
    Spelling("vector-of-vectors", "vectors", CXX),
    Spelling("vector-of-vectors-at", "vectors", CXX, ("-DCHECKED",)),
    Spelling("at", "flat_vector", CXX, ("-DCHECKED",)),
    Spelling("glibcxx-assertions", "flat_vector", CXX, ("-D_GLIBCXX_ASSERTIONS",)),
    Spelling("libcxx-hardening", "flat_vector", LIBCXX, (HARDENED,)),
    Spelling("assert", "asserted"),
    Spelling("strided-view", "strided"),
    Spelling("mdspan", "mdspan", LIBCXX),
    Spelling("byte-pitch", "byte_pitch"),
    Spelling("lower-bound", "lower_bound"),
    Spelling("halo", "halo"),
    Spelling("blocks", "blocks"),
    Spelling("assumed-shape", "fortran", FORTRAN, (f"-DARRAYS=real(8), {MATRICES}",)),
    Spelling("allocatable", "fortran", FORTRAN, (f"-DARRAYS=real(8), allocatable, {MATRICES}",)),
]
OBJECTS = [UNSIGNED, Spelling("sizes-in-object", "object", element="unsigned")]
REDUCTION = Spelling("", file="_forms", form="reduction")
FURTHER: dict[str, list[Spelling]] = {
    "product": [
        Spelling("complex", element="_Complex double", work=4),
        replace(REDUCTION, name="fast-math-sum", kernel_flags=("-ffast-math",), is_exact=True),
        *OBJECTS,
        replace(REDUCTION, name="integer-sum", element="unsigned"),
    ],
    "stencil": [Spelling("swapped-vectors", "flat_vector", CXX, file="_swapping"), *OBJECTS],
    "filter": [Spelling("complex", element="_Complex double", work=4), *OBJECTS],
    "factorisation": [],
}


def all_cases() -> list[Case]:
    cases = []
    for computation in COMPUTATIONS:
        forms = [
            Spelling(form.replace("_", "-"), file="_forms", form=form)
            for form in computation.forms.split()
        ]
        spellings = [*LAYOUTS, *forms, *FURTHER[computation.name]]
        cases += [Case(computation, spelling) for spelling in spellings]
    return cases
