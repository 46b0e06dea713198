"""Shows that counts aggregated by Spark give the grade-level results of the loan rows.

Usage: counts.py PROGRAM LOANS.csv
"""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

QUERY = """
SELECT period, segment, grade,
       COUNT(*) AS obligors, SUM(`default`) AS defaults, AVG(pd) AS pd, SUM(exposure) AS exposure
FROM loans
GROUP BY period, segment, grade
"""
WHOLE_SCALE = {"auc_by_grade", "binomial", "hhi", "hosmer_lemeshow", "jeffreys", "psi"}


def grade_level(program: str, path: Path) -> dict[str, Any]:
    """The results of `pd` that need only counts, by id and scope."""
    output = subprocess.run([program, "pd", path, "--json", "-"], check=True, stdout=subprocess.PIPE)
    results = json.loads(output.stdout)["results"]
    kept = (result for result in results if "grade" in result["scope"] or result["id"] in WHOLE_SCALE)
    return {f"{result['id']} {result['scope']}": result for result in kept}


def agree(a: Any, b: Any) -> bool:
    if isinstance(a, dict):
        return a.keys() == b.keys() and all(agree(a[key], b[key]) for key in a)
    return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-12) if isinstance(a, float) else bool(a == b)


def main() -> None:
    program, loans = sys.argv[1], Path(sys.argv[2])
    builder = SparkSession.Builder().master("local[2]").config("spark.ui.enabled", "false")
    spark = builder.config("spark.driver.host", "127.0.0.1").getOrCreate()
    # Decimals, as a warehouse holds them.
    rows = spark.read.csv(str(loans), header=True, inferSchema=True)
    rows.withColumn("pd", rows["pd"].cast("decimal(18, 12)")).createOrReplaceTempView("loans")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "counts"
        spark.sql(QUERY).write.partitionBy("period").parquet(str(folder))
        from_loans, from_counts = grade_level(program, loans), grade_level(program, folder)
    different = [key for key in from_loans if not agree(from_loans[key], from_counts.get(key, {}))]
    if different or len(from_loans) != len(from_counts) or not from_loans:
        sys.exit(f"the reports differ: {different}")
    print(f"{len(from_loans)} results agree")


if __name__ == "__main__":
    main()
