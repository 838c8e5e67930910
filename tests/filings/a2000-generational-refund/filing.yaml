# Real rates. Source: lawinsider.com/clause/determination-of-subsequent-variable-payments/_1
# Inferred, not stated there: the scale's tail, the monthly method and the options.
name: a2000-generational-refund
interest: 1.5%
base_year: 2000
year: 2005
fractional: constant-force
lives:
  male:
    table: annuity2000-male
    improvement: {model: geometric, scale: g-male, flat_from: 97}
  female:
    table: annuity2000-female
    improvement: {model: geometric, scale: g-female, share: 50%, flat_from: 97}
annuity: {timing: advance, frequency: 12}
filed: {rates: rates.csv, quote: income, per: 1000}
