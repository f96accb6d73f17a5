"""Chooses the kernel that a seed and a number stand for."""

import random
from collections.abc import Callable, Sequence

from builder import Builder
from families import filters, images, learning, signals, simulation
from kernel import Kernel
from sizes import draw_cases

CONSTANT_SIZES = 0.12  # the share of kernels whose sizes the compiler knows

# Each family's weight, and its idioms, which are equally likely.
FAMILIES: dict[str, tuple[int, Sequence[Callable[[Builder], None]]]] = {
    "guarded-filter": (12, [filters.guarded]),
    "wide-filter": (4, [filters.guarded_wide]),
    "unguarded-filter": (5, [filters.unguarded]),
    "matching": (4, [filters.block_matching, filters.template_matching, filters.disparity]),
    "border": (6, [images.border, images.border, images.padding]),
    "mask": (6, [images.mask, images.masked_sum]),
    "channels": (5, [images.colour] * 6 + [images.histogram]),
    "layout": (6, [images.transpose, images.permute] * 2
               + [images.transpose_in_place, images.upsample]),
    "best-order": (4, [images.elementwise, images.streaming_product, images.streaming_columns]),
    "pooling": (3, [learning.pooling]),
    "convolution": (6, [learning.convolution, learning.depthwise]),
    "product": (7, [learning.product] * 3
                + [learning.skinny_product, learning.attention, simulation.triangular_product]),
    "batched": (3, [learning.batched_product]),
    "matrix-vector": (3, [learning.matrix_vector] * 3 + [learning.two_matrix_vectors]),
    "reduction": (6, [learning.reduction, learning.normalisation]),
    "signal": (7, [signals.fir, signals.fir, signals.iir, signals.correlation]),
    "prefix-sum": (3, [signals.running_sum, signals.integral_image]),
    "table": (4, [signals.alignment] * 3 + [signals.seam, signals.viterbi, signals.knapsack]),
    "stencil": (6, [simulation.stencil] * 6 + [simulation.fields]),
    "solver": (4, [simulation.substitution] * 2
               + [simulation.factorisation, simulation.tridiagonal]),
    "all-pairs": (4, [simulation.distances] * 2 + [simulation.forces, simulation.shortest_paths]),
}


def generate(seed: int, number: int) -> Kernel:
    rng = random.Random(f"kernel {seed} {number}")
    (family,) = rng.choices(list(FAMILIES), [weight for weight, _ in FAMILIES.values()])
    idiom, builder = rng.choice(FAMILIES[family][1]), Builder(rng)
    idiom(builder)
    kernel = builder.kernel(number, family, idiom.__name__)
    if builder.chance(CONSTANT_SIZES):
        kernel.constants = rng.choice(draw_cases(seed, kernel)).sizes
    return kernel
