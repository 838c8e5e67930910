# Real rates. Source: sec.gov/Archives/edgar/data/2032538/000119312524236674/d788152dex9927d17.htm
# Inferred, not stated there: the Basic table, the unisex mix and the monthly method.
name: iam2012-unisex-joint
interest: 1%
base_year: 2012
year: 2020
projection: period
lives:
  male:
    table: iam2012-basic-male
    improvement: {model: geometric, scale: g2-male}
  female:
    table: iam2012-basic-female
    improvement: {model: geometric, scale: g2-female}
  unisex:
    blend: {male: 20%, female: 80%}
    blend_at: base
annuity: {timing: advance, frequency: 12, method: woolhouse}
filed: {rates: rates.csv, quote: income, per: 1000}
