"""Term sheets as their issuers print them. The scores, LTVs and DTIs of the STACR deals are made up."""

DNA1 = """\
name: MY-DNA1
program: STACR
closing_date: 2026-02-17
maturity_date: 2046-02
call_date: 2031-02
pool_balance: 22,781,151,551.84
pool: {wac_pct: 6.79, wam: 349, wala: 10, fico: 758, ltv_pct: 75.9, dti_pct: 38, loan_count: 63300}
classes:
  - {name: A-1, attach_pct: 3.525, detach_pct: 4.80, size: 275.9m, margin_bp: 85}
  - {name: M-1, attach_pct: 2.25, size: 275.9m, margin_bp: 100}
  - {name: M-2A, attach_pct: 2.075, size: 37.85m, margin_bp: 130}
  - {name: M-2B, attach_pct: 1.90, size: 37.85m, margin_bp: 130}
  - {name: M-2, attach_pct: 1.90, size: 75.7m, margin_bp: 130}
  - {name: B-1H, attach_pct: 1.45, margin_bp: 180}
  - {name: B-2H, attach_pct: 0.25, margin_bp: 475}
  - {name: B-3H, attach_pct: 0}
"""

DNA2 = """\
Deal: MY-DNA2
Issuer: Freddie Mac
Settlement date: March 17, 2026
Legal maturity: March 2046
Early redemption date: 5 years
Cut-off date balance: $26,703,800,234.86
WAC: 6.72%
WAM (months): 352
WA original FICO: 757
WA OLTV: 76%
WA DTI: 38%
Tranches:
  M-1: {Credit enhancement: 2.00%, Amount ($mm): 253.6, Coupon: SOFR + 1.20%}
  M-2A: {Credit enhancement: 1.775%, Amount ($mm): 57.05, Coupon: SOFR + 1.60%}
  M-2B: {Credit enhancement: 1.55%, Amount ($mm): 57.05, Coupon: SOFR + 1.60%}
  B-1A: {Credit enhancement: 1.275%, Amount ($mm): 69.75, Coupon: S+210}
  B-1B: {Credit enhancement: 1.00%, Amount ($mm): 69.75, Coupon: S+210}
  B-2H: {Credit enhancement: 0.25%, Spread: 500}
  B-3H: {Credit enhancement: 0%}
"""

R01 = """\
Deal,MY-R01
Issuer,Fannie Mae
Closing date,1/23/2020
Maturity,Jan-2040
First call,January 2027
Pool balance ($mm),"28,996"
Minimum credit enhancement,4.65%
WAC,4.30%
WAM,356
WA FICO,750
WA LTV,75.4
WA DTI,36
Number of loans,"105,274"

Class,Size ($),Credit enhancement (%),Coupon
1M-1,"303,085,000",2.85,L + 80
1M-2,"523,509,000",0.95,L + 205
1B-1,"206,648,000",0.20,L + 325
1B-2H,,0,
"""


def written(folder, text, *changes, name="sheet.yaml"):
    """Write a sheet with each (old, new) pair replaced. An empty `old` adds a line."""
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new) if old else f"{text}{new}\n"
    (folder / name).write_text(text)
    return folder / name
