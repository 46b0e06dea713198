"""Reference values for expressions and cohorts, from DuckDB.

The argument is the folder of the papers' data.
"""

import sys
from pathlib import Path
from typing import Any

import duckdb
from store import FOLDER, store

ROWS = """id,status,amount,rate,opened,closed,secured
1,Current,1200.5,0.05,2021-03-31,2023-01-15,true
2,Charged Off,0,0.125,2020-02-29,,false
3,,250,,2022-12-31,2022-12-31,true
4,Late (31-120 days),,0.2,2023-06-15,2024-02-29,
5,current,-40,0,,2021-07-01,false
6,O'Neil_50%,99999,0.5,2019-11-30,2020-01-31,true
"""
EXPRESSIONS = [
    "status IN ('Charged Off', 'Default')",
    "status NOT IN ('Current', NULL)",
    "NOT amount > 100 OR rate < 0.1 AND secured",
    "(amount > 100 OR rate < 0.1) AND NOT secured",
    "amount NOT BETWEEN 0 AND 250",
    "status LIKE 'C%t' OR status LIKE 'Late (__-%'",
    "status ILIKE 'cur%'",
    "status LIKE '%!_50!%' ESCAPE '!'",
    "status = 'O''Neil_50%'",
    "status >= 'D'",
    "rate IS NULL OR closed IS NOT NULL",
    "(amount > 0) IS NOT TRUE",
    "2 + amount * rate - -3 / 4",
    "amount % 7",
    "-rate * 2e3",
    "CASE WHEN amount > 1000 THEN 1 WHEN amount >= 0 THEN 2 END",
    "CASE status WHEN 'Current' THEN rate ELSE 1 END",
    "COALESCE(amount, rate, 7)",
    "NULLIF(amount, 0)",
    "GREATEST(rate, 0.1) + LEAST(amount, 5, id)",
    "ROUND(amount / 7, 2) + ABS(amount) + FLOOR(rate * 10) + CEIL(rate)",
    "POWER(rate, 2) + SQRT(rate) + EXP(-rate) + LN(id) + LOG10(id)",
    "LENGTH(status || 'é')",
    "UPPER(LEFT(status, 3)) = 'CUR' AND RIGHT(LOWER(status), 1) = 't'",
    "SUBSTRING(REPLACE(status, ' ', ''), 7, 3) = 'dOf'",
    "opened < closed",
    "closed - opened",
    "opened >= DATE '2021-03-31' AND opened <= '2022-12-31'",
    "opened + 30 > '2021-04-29'",
    "closed <= opened + INTERVAL 1 YEAR",
    "YEAR(opened) * 100 + MONTH(opened) + EXTRACT(QUARTER FROM opened) / 10 + DAY(LAST_DAY(opened))",
    'CAST(secured AS INTEGER) + "id"',
]

# Both queries give the obligors and defaults of each cohort and grade.
CHANGES = """
WITH raw AS (
    SELECT row_number() OVER () AS line, CustomerId AS id, strptime(Date, '%d-%m-%Y')::DATE AS day,
        Rating AS grade
    FROM read_csv($file, types = {'Date': 'VARCHAR'})),
kept AS (FROM raw QUALIFY line = max(line) OVER (PARTITION BY id, day)),
dates AS (SELECT last_day(unnest(range(DATE '1999-01-01', DATE '2006-01-01', INTERVAL 1 MONTH))) AS t),
members AS (
    SELECT t, id, arg_max(grade, day) AS grade FROM dates JOIN kept ON day <= t
    WHERE month(t) % $months = 0 AND last_day(t + INTERVAL 12 MONTH) <= (SELECT max(day) FROM kept)
    GROUP BY ALL)
SELECT t::VARCHAR, grade, count(*), count_if(EXISTS (
    FROM kept k WHERE k.id = m.id AND k.grade = 'D'
        AND k.day > t AND k.day <= last_day(t + INTERVAL 12 MONTH)))
FROM members m WHERE grade NOT IN ('D', 'NR') GROUP BY t, grade ORDER BY t, grade
"""
SNAPSHOTS = """
WITH events AS (FROM read_csv($events))
SELECT date::VARCHAR, rating, count(*), count_if(EXISTS (
    FROM events e WHERE e.customer_id = s.customer_id
    AND default_date > date AND default_date <= last_day(date + INTERVAL 12 MONTH)))
FROM read_csv($file) s
WHERE month(date) % $months = 0 AND date <= '2023-12-31' AND NOT EXISTS (
    FROM events e WHERE e.customer_id = s.customer_id
    AND default_date <= date AND coalesce(cure_date > date, true))
GROUP BY date, rating ORDER BY date, rating
"""


def values(expression: str) -> dict[str, Any]:
    rows = duckdb.execute(f"SELECT CAST(({expression}) AS DOUBLE) FROM rows ORDER BY id").fetchall()
    return {"text": expression, "values": [row[0] for row in rows]}


def main() -> None:
    cells = [line.split(",") for line in ROWS.splitlines()[1:]]
    duckdb.execute(
        "CREATE TABLE rows (id INT, status TEXT, amount DOUBLE, rate DOUBLE, "
        "opened DATE, closed DATE, secured BOOL)"
    )
    duckdb.executemany(
        "INSERT INTO rows VALUES (?, ?, ?, ?, ?, ?, ?)", [[cell or None for cell in row] for row in cells]
    )
    examples = FOLDER.parent / "examples"
    snapshots = {"file": str(examples / "snapshots.csv"), "events": str(examples / "default_events.csv")}
    changes = {"file": str(Path(sys.argv[1], "rating_history.csv"))}
    cohorts = {
        f"{name} {frequency}": duckdb.execute(query, {**files, "months": months}).fetchall()
        for name, query, files in [("snapshots", SNAPSHOTS, snapshots), ("changes", CHANGES, changes)]
        for frequency, months in [("yearly", 12), ("quarterly", 3)]
    }
    store("sample", {"rows": ROWS, "expressions": [values(text) for text in EXPRESSIONS], **cohorts})


if __name__ == "__main__":
    main()
