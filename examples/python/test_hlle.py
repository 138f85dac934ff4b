"""A solver under pytest. Try: pytest test_hlle.py"""

import dambreak
from hlle import flux


def test_it_keeps_what_every_sound_solver_does() -> None:
    dambreak.assert_claims(flux, samples=2000)


def test_it_keeps_what_hlle_is_chosen_for() -> None:
    claims = {"positivity": "wet", "entropy": "wet", "roe-exactness": "all"}
    dambreak.assert_claims(dambreak.Solver(flux, claims=claims), samples=2000)
