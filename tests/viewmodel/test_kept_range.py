from gaseqpy.problem.inputs import InputPath
from gaseqpy.viewmodel.kept_range import KeptRange, Motion
from tests.solving import flame


def ranges(*moves):
    kept = KeptRange()
    sweeps = (kept.follow(flame(phi=phi), InputPath("phi"), motion) for phi, motion in moves)
    return [(sweep.start, sweep.stop) for sweep in sweeps]


def test_the_range_comes_back_after_a_typo():
    first, stretched, mended = ranges((1, Motion.JUMPED), (11, Motion.JUMPED), (1.1, Motion.JUMPED))
    assert stretched[1] > 11 and mended == first


def test_the_range_stays_under_the_mouse_and_comes_back_when_it_lets_go():
    usual, stretched, held, released = ranges(
        (1, Motion.JUMPED), (11, Motion.JUMPED), (1, Motion.HELD), (1, Motion.SLID)
    )
    assert held == stretched and released == usual
    assert set(ranges((1, Motion.JUMPED), (0.4, Motion.HELD), (0.4, Motion.SLID), (0.4, Motion.JUMPED))) == {usual}
