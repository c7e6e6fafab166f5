name: jumpy
model: jump
lag_months: 3
jump: {jumps_per_year: 2}
