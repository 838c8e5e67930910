# lifecheck rule-of-thumb --basis pollard-a90-male
name: Pollard (2002), Table 4, a(90) males
table:
  - pollard-a90-age-20.csv
  - {source: a90-male, from_age: 21}
max_age: 110
interest: 5%
