"""The nominal costs that size the pilot runs, beside timings of the kernels that they stand for."""

from functools import partial

import numpy as np
from measuring import Row, best_times, duration

import framespace as fs
from framespace.base.compiling.lanes import LANES
from framespace.construction.fields import field_type
from framespace.sampling.walks import costs, hit_and_run, rotations, start

SWEEPS = 200


def compared(measure, work, repeats, nominal):
    seconds = best_times(work)[0] / repeats
    return Row(measure, duration(seconds), f"{duration(nominal)} (nominal)", seconds / nominal)


def rows():
    rng = np.random.default_rng(0)
    for M, N in [(4, 10), (20, 60)]:
        polytope = fs.Polytope.untf(M, N)
        for field in ("real", "complex"):
            part = start.ScaledPart(polytope.parts[0])
            first = start.first_frame(part, field_type(field), 0)
            for count in (1, LANES):
                sweeps = partial(rotations.Chains(part, [first] * count, rng, SWEEPS).advance, SWEEPS)
                nominal = costs.rotation_sweep_seconds(polytope.parts[0], field, count)
                yield compared(
                    f"sweep of {count} {field} rotation chains, {M} x {N}", sweeps, SWEEPS, nominal
                )
            count = hit_and_run.CHAINS[field]
            sweeps = partial(hit_and_run.Chains(polytope, field, count, rng).advance, SWEEPS)
            nominal = costs.hit_and_run_sweep_seconds(polytope, field, count)
            yield compared(f"sweep of {field} hit-and-run, {M} x {N}", sweeps, SWEEPS, nominal)
        spectra = partial(fs.eigensteps_of, fs.random_untf(M, N, SWEEPS, field="complex", rng=0))
        yield compared(f"table of a frame, {M} x {N}", spectra, SWEEPS, costs.eigensteps_seconds(polytope))
