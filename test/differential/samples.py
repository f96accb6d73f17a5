"""A sample is a nest with its inputs and a recipe. The seed and its number decide all of it."""

import random
from dataclasses import dataclass

from inputs import Input, choose_inputs
from random_nests import random_nest
from random_recipes import random_recipe
from syntax import Loop, Nest, depth_of, loops_in

TILES = {1: [2, 3, 4, 8, 32], 2: [2, 3, 4, 5, 8, 16, 32], 3: [2, 3, 4, 5, 8], 4: [2, 3, 4]}


@dataclass
class Pragma:
    loop: Loop
    recipe: str


@dataclass
class Sample:
    number: int
    nest: Nest
    inputs: list[Input]
    pragma: Pragma


def random_pragma(rng: random.Random, nest: Nest, tile: int) -> Pragma:
    loop = nest.root if rng.random() < 0.9 else rng.choice(loops_in([nest.root]))
    return Pragma(loop, random_recipe(rng, depth_of(loop), tile))


def make_sample(seed: int, number: int) -> Sample:
    rng = random.Random(f"{seed} {number}")
    while True:
        nest = random_nest(rng)
        tile = rng.choice(TILES[depth_of(nest.root)])
        inputs = choose_inputs(rng, nest, tile)
        if inputs:
            return Sample(number, nest, inputs, random_pragma(rng, nest, tile))
