"""Made-up rows in the agencies' layouts, with positions taken from the publishers' guides."""


def row(width, cells):
    return "|".join(str(cells.get(position, "")) for position in range(1, width + 1))


def write(folder, name, *rows):
    path = folder / name
    path.write_text("".join(f"{line}\n" for line in rows))
    return path


def freddie_id(number):
    return f"F10Q1{number:07}"


def origination(number, more=None, width=32):
    cells = {1: 750, 2: 201003, 3: "N", 4: 204002, 6: "000", 7: 1, 8: "P", 9: 80, 10: 35, 11: 100000, 12: 80}
    cells |= {13: 6, 16: "FRM", 17: "CT", 19: "06000", 20: freddie_id(number), 21: "P", 22: 360}
    return row(width, cells | {24: "A seller", 25: "A servicer", 31: "N"} | (more or {}))


def performance(number, period, balance, more=None, width=32):
    age = (period // 100 - 2010) * 12 + period % 100 - 2
    cells = {1: freddie_id(number), 2: period, 3: balance, 4: 0, 5: age, 6: 360 - age, 11: 6}
    return row(width, cells | (more or {}))


def closing(number, period, code, balance, more=None, width=32):
    return performance(number, period, "0.00", {9: code, 10: period, 27: balance} | (more or {}), width)


def fannie(number, period, balance, age, more=None, width=108):
    cells = {2: f"{number:012}", 3: period, 8: 6, 9: 6, 10: "100000.00", 12: balance, 13: 360, 15: "012017"}
    cells |= {16: age, 17: "" if age == "" else 360 - age, 20: 80, 21: 80, 23: 35, 24: 750, 26: "N", 27: "R"}
    return row(width, cells | {30: "P", 31: "CT", 33: "060", 40: "00", 42: "N"} | (more or {}))


def snapshot(number, period, balance, more=None, width=93):
    """A $100,000 loan at 6% that entered pool 25DNA9 at $98,771.99, after its twelfth instalment."""
    age = (period // 100 - 2024) * 12 + period % 100 - 1
    cells = {1: period, 2: "25DNA9", 3: f"25DNA9{number:06}", 6: "CT", 9: 202401, 11: 360, 12: 6, 13: 100000}
    cells |= {14: 98771.99, 15: "P", 19: "P", 21: "N", 23: 750, 24: 80, 25: 80, 26: 35, 27: 0, 34: age}
    cells |= {35: 360 - age, 37: "00", 39: 6, 40: balance, 42: "0.00", 89: "N"}
    return row(width, cells | (more or {}))


def scheduled_balance(instalments):
    """That loan's balance, amortised month by month as a servicer would."""
    balance = 100000.0
    for _ in range(instalments):
        balance = round(balance - 599.55 + balance * 0.005, 2)
    return balance


def assert_rolls_forward(months):
    rows = months.dropna(subset="opening_balance")
    paid = rows["scheduled_principal"] + rows["prepaid_principal"] + rows["credit_event_balance"]
    assert (rows["opening_balance"] + rows["additions"] - paid - rows["closing_balance"]).abs().max() < 0.005
