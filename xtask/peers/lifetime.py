"""The Python peers of the benchmarks of migration and lifetime default. It prints as `peers.py` does."""

import sys

import numpy as np
import pandas as pd

from peers import Work, columns, measure


def lifelines(path: str) -> Work:
    from lifelines import AalenJohansenFitter

    ages, exits = columns(path)

    def work() -> list[float]:
        fit = AalenJohansenFitter(calculate_variance=True).fit(ages, exits.astype(int), event_of_interest=1)
        # Its curves start with age 0.
        return [*fit.cumulative_density_.iloc[1:, 0], *np.sqrt(fit.variance_.iloc[1:])]

    return work


def cohort_estimator(path: str) -> Work:
    import transitionMatrix
    from transitionMatrix.estimators.cohort_estimator import CohortEstimator

    # It warns of the first year, in which no obligor is in default.
    np.seterr(invalid="ignore")
    ids, years, states = columns(path).astype(int)
    default, last = states.max(), years.max()
    # It counts the last row twice, so that row is an obligor in default, whose moves are not compared.
    frame = pd.DataFrame({"ID": [*ids, -1], "Time": [*years, last], "State": [*states, default]})
    space = transitionMatrix.StateSpace([(str(state), str(state)) for state in range(default + 1)])

    def work() -> list[float]:
        intervals = {"method": "goodman", "alpha": 0.05}
        estimator = CohortEstimator(states=space, cohort_bounds=list(range(last + 1)), ci=intervals)
        estimator.fit(frame)
        return list(estimator.average_matrix[:default].flatten())

    return work


if __name__ == "__main__":
    measure(globals()[sys.argv[1]](sys.argv[2]), least=1, most=3, seconds=30)
