import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import norm

EXAMPLES = Path(__file__).resolve().parents[3] / "testdata/examples"


def oracle(name):
    """The reference values that a script in xtask/oracles stored."""
    return json.loads((EXAMPLES.parent / f"oracles/{name}.json").read_text(encoding="utf-8"))


def shell(*arguments):
    """Runs the command that the package installs."""
    command = [sys.executable, "-m", "credit_validation", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def command_json(*arguments):
    done = shell(*arguments, "--json", "-")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def close(expected, rel=1e-9):
    return pytest.approx(expected, rel=rel, abs=0 if np.all(np.asarray(expected, float) != 0) else 1e-14)


@pytest.fixture
def rng():
    return np.random.default_rng(7)


@pytest.fixture
def loans(rng):
    """PDs with ties, a noisier rival's PDs, and defaults."""
    risk = rng.normal(size=2000)
    pds = np.round(1 / (1 + np.exp(2.5 - risk)), 3).clip(0.001)
    rival = 1 / (1 + np.exp(2.5 - risk - rng.normal(size=2000)))
    return pds, rival, rng.random(2000) < pds


def conditional(pd, rho, factor):
    return norm.cdf((norm.ppf(pd) - rho**0.5 * factor) / (1 - rho) ** 0.5)


def mixed(function, pd, rho):
    """The mean of a function of the conditional PD."""
    factors = np.linspace(-9, 9, 3601)
    return np.trapezoid(function(conditional(pd, rho, factors)) * norm.pdf(factors), factors)


def risk_weight(pd, lgd, maturity):
    """The corporate risk weight of the Basel framework, CRE31."""
    share = np.expm1(-50 * pd) / np.expm1(-50)
    stressed = conditional(pd, 0.12 * share + 0.24 * (1 - share), norm.ppf(0.001))
    slope = (0.11852 - 0.05478 * np.log(pd)) ** 2
    return 12.5 * lgd * (stressed - pd) * (1 + (maturity - 2.5) * slope) / (1 - 1.5 * slope)
