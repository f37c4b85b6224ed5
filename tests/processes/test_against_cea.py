"""A sample of the benchmark that holds waves and nozzles to NASA CEA."""

import random

import pytest


@pytest.mark.parametrize("kind", ["shock", "detonation", "nozzle", "rocket"])
def test_a_sample_against_cea(kind):
    pytest.importorskip("cea")
    from benchmarks import waves

    verdicts = [waves.verdict(getattr(waves, kind), number) for number in random.Random(1).sample(range(40), 10)]
    assert set(verdicts) <= {"CEA: agrees", "CEA: no answer", "refused, rightly"}
    assert verdicts.count("CEA: agrees") >= 5
