"""The `validate_*` functions against the command."""

import datetime
import inspect
import json
import pickle
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLES, command_json, shell

import credit_validation as cv

LOANS = EXAMPLES / "loans.csv"
CASES = [
    ("pd", "loans.csv", {"rho": 0.12, "asset_class": "sme:25", "lgd": 0.45}),
    ("lgd", "lgd.csv", {"reference": EXAMPLES / "lgd_reference.csv", "draws": 50, "seed": 3}),
    ("ldp", "low_default.csv", {"confidence": 0.9, "theta": 0.2}),
    ("vasicek", "default_history.csv", {"theta": 0.3}),
    ("capital", "exposures.csv", {"pd_floor": "basel3", "draws": 20000}),
    ("factors", "applications.csv", {"reference": EXAMPLES / "applications_reference.csv", "max_bins": 4}),
    ("slotting", "slots.csv", {"recoveries": EXAMPLES / "recoveries.csv"}),
    ("benchmark", "ratings.csv", {}),
    (
        "macro",
        "economy.csv",
        {"target": "default_rate", "predictors": "gdp", "scenarios": EXAMPLES / "scenarios.csv"},
    ),
    ("scorecard", "borrowers.csv", {"max_bins": 4}),
    ("workout", "cash_flows.csv", {"discount_rate": 0.05}),
    ("migration", "rating_changes.csv", {"years": 5}),
    (
        "lifetime",
        "loan_lives.csv",
        {"term_structure": EXAMPLES / "lifetime_pds.csv", "pd_kind": "cumulative"},
    ),
    ("ecl", "stages.csv", {"term_structure": EXAMPLES / "scenario_pds.csv", "pd_kind": "cumulative"}),
]


def flags(options):
    return [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]


@pytest.mark.parametrize(("command", "file", "options"), CASES)
def test_a_path_and_a_frame_give_the_bits_of_the_command(command, file, options):
    validate = getattr(cv, f"validate_{command}")
    printed = shell(command, EXAMPLES / file, *flags(options), "--json", "-").stdout
    assert validate(EXAMPLES / file, **options).to_json() == printed

    def read(path):
        return pd.read_csv(path) if isinstance(path, Path) else path

    report = validate(read(EXAMPLES / file), **{name: read(value) for name, value in options.items()})
    assert report.results == json.loads(printed)["results"]
    names = [source["path"] for source in report.inputs]
    tables = [name.replace("_", " ") for name, value in options.items() if isinstance(value, Path)]
    assert names == [f"<{name}>" for name in ("data frame", *tables)]
    copy = pickle.loads(pickle.dumps(report))
    assert (copy.to_json(), copy.to_html(), str(copy)) == (report.to_json(), report.to_html(), str(report))


def test_every_command_and_flag_of_the_shell_is_here():
    listed = re.findall(r"^  ([a-z-]+) {2,}", shell("--help").stdout.split("Options:")[0], re.M)
    helps = {command: shell(command, "--help").stdout for command in listed}
    helps = {command: text for command, text in helps.items() if "Roles:" in text}
    assert {f"validate_{command}" for command in helps} == {
        n for n in cv.__all__ if n.startswith("validate_")
    }
    assert set(helps) == {case[0] for case in CASES}
    for command, text in helps.items():
        function = getattr(cv, f"validate_{command}")
        keywords = list(inspect.signature(function).parameters)[1:]
        as_flags = {name.rstrip("_").replace("columns", "column").replace("_", "-") for name in keywords}
        assert as_flags == set(re.findall(r"^ {2,6}(?:-\w, )?--([a-z-]+)", text, re.M)) - {"help"}
        assert all(f"\n{name}\n    " in function.__doc__ for name in keywords)


def test_options_take_the_values_of_python_and_numpy():
    order = [f"R{grade}" for grade in range(1, 9)]
    expected = command_json(
        *("pd", LOANS, "--rho=0.12", f"--grade-order={','.join(order)}", "--thresholds=p_red=0.001"),
        *("--column=challenger=", "--where=period > 2021", "--where=exposure > 1000", "--drop-missing"),
    )
    report = cv.validate_pd(
        LOANS,
        rho=np.float32(0.12),
        grade_order=np.array(order),
        thresholds={"p_red": np.float64(0.001)},
        columns={"challenger": ""},
        where=("period > 2021", "exposure > 1000"),
        drop_missing=np.True_,
        reference=None,
    )
    assert report.to_dict() == expected


def test_cohorts_take_a_second_frame_and_a_date():
    records = {"id": [1, 2, 3, 4], "date": [datetime.date(2022, 12, 31)] * 4, "pd": [0.1, 0.2, 0.3, 0.4]}
    events = pd.DataFrame({"id": [4, 1], "default_date": pd.to_datetime(["2023-06-01", "2024-02-01"])})
    until = datetime.date(2024, 12, 31)
    report = cv.validate_pd(records, cohorts="yearly", default_events=events, observed_until=until)
    assert (report.find("defaults")["value"], report.find("auc")["value"]) == (1, 1)


@pytest.mark.parametrize(
    ("options", "error", "text"),
    [
        ({"rh0": 0.1}, cv.UsageError, "did you mean `rho`"),
        ({"rho": 1.5}, cv.UsageError, "--rho: correlation is 1.5"),
        ({"rho": float("nan")}, cv.UsageError, "NaN"),
        ({"rho": object()}, TypeError, "rho must be a number"),
        ({"grade_order": {"R1", "R2"}}, TypeError, "not set"),
        ({"years": 3}, cv.UsageError, "`pd` takes no --years"),
        ({"columns": {"default": "absent"}}, cv.InputError, "absent"),
        ({"reference": 3}, TypeError, "reference must be a path"),
        ({"html": "/no/such/folder/report.html"}, cv.OutputError, "report.html"),
    ],
)
def test_a_bad_option_is_an_exception_that_names_it(options, error, text):
    with pytest.raises(error, match=text):
        cv.validate_pd(LOANS, **options)


def test_an_error_has_the_message_of_the_command_and_names_the_keyword(tmp_path):
    (path := tmp_path / "scores.csv").write_text("score,default\n1,0\n2,1\n")
    with pytest.raises(cv.DataError) as caught:
        cv.validate_pd(path)
    assert shell("pd", path).stderr == f"error: {caught.value}\n"
    assert caught.value.__notes__ == ["In Python, --score-direction is score_direction="]


def test_warnings_point_at_the_caller():
    with pytest.warns(cv.ValidationWarning) as caught:
        report = cv.validate_pd({"pd": [0, 0.2, 0.3], "default": [0, 1, 0]})
    assert [str(warning.message) for warning in caught] == report.warnings
    assert "PD of 0" in report.warnings[0] and caught[0].filename == __file__


def test_fail_on_raises_with_the_report():
    inverted = {"pd": np.linspace(0.01, 0.02, 200), "default": [1] * 100 + [0] * 100}
    with pytest.raises(cv.VerdictError, match="is red") as caught:
        cv.validate_pd(inverted, fail_on="red")
    assert caught.value.report.find("auc")["value"] == 0
    assert cv.validate_pd(inverted).verdict == "red"


@pytest.fixture(scope="module")
def report():
    return cv.validate_pd(LOANS)


def test_a_report_saves_what_the_command_saves(report, tmp_path):
    done = shell("pd", LOANS, *(f"--{form}={tmp_path}/shell.{form}" for form in ("html", "json", "xlsx")))
    assert f"{report}\n" == done.stdout
    for form in ("html", "json", "xlsx"):
        report.save(tmp_path / f"python.{form}")
    for form in ("html", "json"):
        assert (tmp_path / f"python.{form}").read_bytes() == (tmp_path / f"shell.{form}").read_bytes()
    with (
        zipfile.ZipFile(tmp_path / "python.xlsx") as ours,
        zipfile.ZipFile(tmp_path / "shell.xlsx") as theirs,
    ):
        assert ours.read("xl/sharedStrings.xml") == theirs.read("xl/sharedStrings.xml")
    with pytest.raises(cv.UsageError, match=r"must end in one of .*\.docx"):
        report.save(tmp_path / "report.pdf")


def test_a_project_gives_each_report_and_goes_on_after_a_failure(report, tmp_path):
    job = "[[jobs]]\nid = '{}'\ncommand = 'pd'\nfile = '{}'\n"
    jobs = job.format("lost", "absent.csv") + job.format("loans", LOANS)
    (project := tmp_path / "bank.toml").write_text(f"version = 1\n{jobs}")
    with pytest.warns(cv.ValidationWarning, match="lost: the job failed: .*absent.csv"):
        first = cv.run_project(project, tmp_path / "2024")
        second = cv.run_project(project, tmp_path / "2025", previous=tmp_path / "2024")
    assert list(first) == ["lost", "loans"] and isinstance(first["lost"], cv.InputError)
    assert first["loans"].results == report.results and first["loans"].assessment == report.assessment
    assert {finding["status"] for finding in second["loans"].findings} == {"continuing"}
    assert (tmp_path / "2025/index.html").is_file()
    with pytest.raises(cv.Error, match=r"absent\.toml"):
        cv.run_project(tmp_path / "absent.toml", tmp_path / "never")


def test_every_field_of_the_json_is_an_attribute(report):
    for name, value in command_json("pd", LOANS).items():
        assert getattr(report, name) == value and name in dir(report)
    assert not hasattr(report, "absent")
    with pytest.raises(KeyError, match="scope"):
        report.find("jeffreys", grade="absent")


def test_results_become_data_frames(report):
    expected = report.find("jeffreys", period=2024, grade="R5")["p_value"]
    rows = report.to_pandas().query(
        "id == 'jeffreys' and period == '2024' and grade == 'R5' and segment.isna()"
    )
    assert rows["p_value"].tolist() == [expected]
    frame = report.to_polars()
    assert frame["p_value"].to_list() == [result.get("p_value") for result in report.results]
    assert report.to_pandas("summary")["area"].tolist() == [line["area"] for line in report.summary]


def test_a_notebook_gets_the_page_in_a_frame_of_its_own():
    report = cv.validate_pd({"grade": ['"><b>'] * 2, "pd": [0.1, 0.1], "default": [0, 1]})
    shown = report._repr_html_()
    assert shown.startswith("<iframe sandbox") and shown.count("<") == 2 and "&lt;table" in shown


def test_the_command_is_installed_and_has_its_exit_statuses():
    program = Path(sys.executable).with_name("credit-validation")
    version = subprocess.run([program, "--version"], capture_output=True, text=True, check=True).stdout
    assert version == f"credit-validation {cv.__version__}\n"
    assert shell("pd", LOANS, "--fail-on", "amber").returncode == 1
    assert shell("pd", "absent.csv").returncode == 2
