"""Times `read_loan_files` beside `pandas.read_csv` on a made-up Freddie Mac performance file.

    python benchmarks/loan_files.py [MEGABYTES] [--order loan|month]

Each reader runs in a fresh process, and its time includes its imports. pandas needs several times the
file's size in memory. The exit status is 1 if the reader is not twice as fast, or needs 1 GB.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

MONTHS = 120
SERVICERS = ("OTHER", "OTHER", "ROCKET MORTGAGE, LLC", "U.S. BANK N.A.", "WELLS FARGO BANK, N.A.")
PATTERNS = 2_000
"""Distinct histories, which are repeated under new loan IDs."""

READERS = {
    "surveil": "from surveil.readers.loans.files import read_loan_files\n"
    "months = read_loan_files([path]).months\n"
    "rows = months[['loans', 'prepaid_loans', 'credit_event_loans']].sum().sum()",
    "pandas": "import pandas\nrows = len(pandas.read_csv(path, sep='|', header=None))",
}
REPORT = """
import json, resource
used = resource.getrusage(resource.RUSAGE_SELF)
peak = used.ru_maxrss * (1 if sys.platform == 'darwin' else 1024)
print(json.dumps({'rows': int(rows), 'peak': peak, 'cpu': used.ru_utime + used.ru_stime}))
"""


def history(random: np.random.Generator) -> list[bytes]:
    """Return one loan's rows without its ID: about 17 CPR, spells of delinquency, and some losses."""
    balance, rate = 1000.0 * random.integers(60, 700), random.integers(24, 60) / 8
    instalment = balance * rate / 1200 / (1 - (1 + rate / 1200) ** -360)
    servicer, late, rows = random.choice(SERVICERS), 0, []
    for age in range(MONTHS):
        period, draw = f"{2015 + age // 12}{age % 12 + 1:02}", random.random()
        late = late + 1 if draw < (0.7 if late else 0.006) else 0
        balance -= (instalment - balance * rate / 1200) * (age > 0 and not late)
        shown = f"{round(balance, -3) if age <= 6 else balance:.2f}"
        row = {2: period, 3: shown, 4: f"{late:02}", 5: age, 6: 360 - age, 11: f"{rate:.3f}", 12: "0.00"}
        row |= {26: 80 - age // 4, 32: shown, 33: 7, 34: servicer, 35: "0.00"}
        if late > 8:
            row |= {9: "09", 15: f"{-0.7 * balance:.2f}", 17: "9000.00", 28: "8000.00"}
            row[22] = f"{0.3 * balance + 17000:.2f}"
        elif draw > 0.985:
            row[9] = "01"
        if 9 in row:
            row |= {3: "0.00", 10: period, 27: f"{balance:.2f}", 32: "0.00"}
        rows.append(("".join(f"|{row.get(field, '')}" for field in range(2, 36)) + "\n").encode())
        if 9 in row:
            break
    return rows


def write_file(path: Path, size: float, order: str) -> int:
    """Write about `size` bytes, and return the number of loans."""
    random = np.random.default_rng(1)
    patterns = [history(random) for _ in range(PATTERNS)]
    per_loan = sum(len(row) + 12 for rows in patterns for row in rows) / PATTERNS
    loans = [
        (b"F15Q1%07d" % number, patterns[number % PATTERNS]) for number in range(int(size / per_loan) + 1)
    ]
    with path.open("wb") as file:
        if order == "loan":
            file.writelines(loan + loan.join(rows) for loan, rows in loans)
        else:
            file.writelines(
                loan + rows[age] for age in range(MONTHS) for loan, rows in loans if age < len(rows)
            )
    return len(loans)


def measure(reader: str, path: Path) -> dict[str, float]:
    code = f"import sys\npath = sys.argv[1]\n{READERS[reader]}{REPORT}"
    began = time.perf_counter()
    done = subprocess.run([sys.executable, "-Wignore", "-c", code, path], check=True, stdout=subprocess.PIPE)
    return {"seconds": time.perf_counter() - began, **json.loads(done.stdout)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("megabytes", type=float, nargs="?", default=2000)
    parser.add_argument("--order", choices=("loan", "month"), default="loan")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "perf_2015Q1.txt"
        write_file(path, 1e6, "loan")
        measure("surveil", path)  # Compiles the kernels, which happens once for an installation.
        loans = write_file(path, arguments.megabytes * 1e6, arguments.order)
        print(f"{path.stat().st_size / 1e6:,.0f} MB, {loans:,} loans, sorted by {arguments.order}")
        ours, theirs = results = [measure(reader, path) for reader in READERS]
    for reader, result in zip(READERS, results, strict=True):
        times = f"{result['seconds']:6.1f} s, {result['cpu']:6.1f} s of CPU"
        print(f"{reader:8} {times}, peak {result['peak'] / 1e6:6,.0f} MB, {result['rows']:,} rows")
    ratio = theirs["seconds"] / ours["seconds"]
    print(f"{ratio:.1f} times as fast; {theirs['cpu'] / ours['cpu']:.1f} times by CPU time")
    return 0 if ratio >= 2 and ours["peak"] < 1e9 and ours["rows"] == theirs["rows"] else 1


if __name__ == "__main__":
    sys.exit(main())
