"""A year's validation of a PD model, from the loans to the saved report.

Usage: walk_through.py [FOLDER]

It needs pandas, reads the repository's example files, and saves the reports in FOLDER. The `# %%` lines
make it a notebook in Jupytext, VS Code and Spyder.
"""

# %% The loans: one row for each loan and year, with the PD at the start and whether it then defaulted.
import sys
from pathlib import Path

import pandas as pd

import credit_validation as cv

examples = Path(__file__).resolve().parents[3] / "testdata/examples"
loans = pd.read_csv(examples / "loans.csv")
development, current = loans[loans["period"] == 2021], loans[loans["period"] == 2024]

# %% The whole validation. Every flag of the command is a keyword.
report = cv.validate_pd(current, reference=development)
print(report)

# %% Calibration is the weak point. The results are a table, so ask it which grade is at fault.
results = report.to_pandas()
by_grade = results.query("id == 'jeffreys' and grade.notna() and segment.isna()").drop_duplicates("grade")
worst = by_grade.sort_values("p_value").iloc[0]["grade"]
print(by_grade[["grade", "n", "p_value", "verdict"]].to_string(index=False))

# %% Look at that grade with single methods. Could a bad year alone explain its defaults?
grade = current[current["grade"] == worst]
obligors, defaults, forecast = len(grade), grade["default"].sum(), grade["pd"].mean()
independent = cv.calib.jeffreys(obligors, defaults, forecast)
correlated = cv.calib.correlated_binomial(obligors, defaults, forecast, 0.12)
print(f"{worst}: {defaults} of {obligors} defaulted against a PD of {forecast:.2%}.")
print(f"p = {independent.p_value:.2g} if defaults are independent, and {correlated.p_value:.2g} if ρ = 0.12.")

# %% It could, in one year. A PD that is too low shows in every year.
years = loans[loans["grade"] == worst].groupby("period")
over_time = cv.calib.normal_test(years.size(), years["default"].sum(), years["pd"].mean(), form="student_t")
print(f"Over {years.ngroups} years, p = {over_time.p_value:.2g} for: {over_time.null}.")

# %% Does the model rank better than its challenger?
difference = cv.discrim.delong_paired(current["pd"], current["challenger"], current["default"])
print(f"The AUCs differ by {difference.estimate.value:.3f}, with p = {difference.test.p_value:.2g}.")

# %% Build a challenger of your own, and measure it on rows that it has not seen.
earlier, later = (pd.read_csv(examples / f"applications{part}.csv") for part in ("_reference", ""))
model = cv.scorecard.ScorecardClassifier(selection="marginal_information")
model.fit(earlier.drop(columns="default"), earlier["default"])
auc = cv.discrim.auc(model.predict_proba(later)[:, 1], later["default"])
print(f"A scorecard on {[term.name for term in model.model_.terms]} has an AUC of {auc.value:.3f}.")

# %% Save the report for people and for programs.
folder = Path(sys.argv[1] if len(sys.argv) == 2 else ".")
for ending in ("html", "xlsx", "json"):
    report.save(folder / f"pd_2024.{ending}")
