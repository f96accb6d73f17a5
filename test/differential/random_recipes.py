"""Random recipes. Many are illegal for their nest, which the pass must see for itself."""

import random

from draft import weighted

MAX_LOOPS = 7


def random_step(rng: random.Random, loops: int, tile: int) -> tuple[str, list[int]]:
    kinds = {"reverse": 2, "unroll_jam": 3, "tile": 6 if loops < MAX_LOOPS else 0}
    kind = weighted(rng, kinds | ({"permute": 5, "skew": 3} if loops > 1 else {}))
    if kind == "permute":
        order = list(range(1, rng.randint(2, loops) + 1))
        while order == sorted(order):
            rng.shuffle(order)
        return kind, order
    if kind == "skew":
        outer, inner = sorted(rng.sample(range(1, loops + 1), 2))
        pair = [inner, outer] if rng.random() < 0.8 else [outer, inner]
        return kind, [*pair, rng.choice([1, 1, 1, 2, 3, -1, -2])]
    if kind == "tile":
        count = rng.randint(1, min(loops, MAX_LOOPS - loops))
        return kind, [tile if rng.random() < 0.7 else rng.randint(1, 9) for _ in range(count)]
    if kind == "unroll_jam":
        return kind, [rng.randint(1, max(1, loops - 1)), rng.choice([2, 2, 3, 4])]
    return kind, [rng.randint(1, loops)]


def random_recipe(rng: random.Random, loops: int, tile: int) -> str:
    """Most tiles have the size `tile`, round whose multiples the nest's inputs lie."""
    steps = []
    for _ in range(weighted(rng, {1: 55, 2: 33, 3: 12})):
        kind, arguments = random_step(rng, loops, tile)
        steps.append(f"{kind}({','.join(map(str, arguments))})")
        loops += len(arguments) if kind == "tile" else 0
    return " ".join(steps)
