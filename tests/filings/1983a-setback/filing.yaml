# Real rates. Source: lawinsider.com/clause/basis-of-computations
# Inferred, not stated there: the unisex mix and the monthly method.
name: 1983a-setback
interest: 3%
age_shift: -10
lives:
  male: {table: 1983a-male}
  female: {table: 1983a-female}
  unisex:
    blend: {male: 50%, female: 50%}
annuity: {timing: advance, frequency: 12, method: woolhouse}
filed: {rates: rates.csv, quote: income, per: 1000}
