import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import odeint
from scipy.optimize import brentq

from vaxdash.papers.which_vaccine import model as seir


def plain_run(f, nu_v, beta_v, beta, immune):
    """Eq. 1 letter for letter. Returns deaths and infections."""
    n, sigma, gamma, nu = 100_000, 1 / 4.6, 1 / 5, 0.14

    def change(y, t):
        s, sv, e, ev, ic, icv, isc, iscv = y[:8]
        force = beta * (ic + isc) / n + beta_v * (icv + iscv) / n
        return [
            -force * s,
            -force * sv,
            force * s - sigma * e,
            force * sv - sigma * ev,
            nu * sigma * e - gamma * ic,
            nu_v * sigma * ev - gamma * icv,
            (1 - nu) * sigma * e - gamma * isc,
            (1 - nu_v) * sigma * ev - gamma * iscv,
            0.02 * sigma * (nu * e + nu_v * ev),
            force * (s + sv),
        ]

    start = [(1 - immune) * (1 - f) * n, (1 - immune) * f * n, 200, 0, 140, 0, 260, 0, 0, 0]
    return odeint(change, start, [0, 365], rtol=1e-10, mxstep=5000)[-1, 8:]


def one_wave(coverage, illness, transmission, r0, immune):
    return seir.simulate(*np.array([[coverage], [illness], [transmission]]), r0, immune)


SHARE = st.floats(0, 1)


@settings(max_examples=25)
@given(SHARE, SHARE, SHARE, st.floats(0.5, 8), st.floats(0, 0.9))
def test_matches_the_plain_equations_and_conserves_people(f, illness, transmission, r0, immune):
    wave = one_wave(f, illness, transmission, r0, immune)
    expected = plain_run(f, 0.14 * (1 - illness), r0 / 5 * (1 - transmission), r0 / 5, immune)
    assert [wave.deaths[0], wave.infections[0]] == pytest.approx(expected, rel=1e-5)
    assert wave.states.min() >= 0
    assert wave.states[: seir.ILLNESSES].sum(axis=(0, 1)) == pytest.approx(100_600, rel=1e-12)


def test_with_no_vaccine_infections_follow_the_final_size_relation():
    final_size = brentq(lambda z: z - 80_000 * -np.expm1(-2.5 * (z + 600) / 1e5), 1, 80_000)
    assert one_wave(0, 0.7, 0.3, 2.5, 0.2).infections[0] == pytest.approx(final_size, rel=1e-5)
