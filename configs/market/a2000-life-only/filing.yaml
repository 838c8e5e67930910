# A real contract's guaranteed monthly income per $1,000, as filed with the SEC:
# sec.gov/Archives/edgar/data/72499/000007249910000011/ex99a4b.htm
# The basis below is inferred from those rates.
name: A real contract, life only
interest: 1%
convert: last-birthday
lives:
  male: {table: annuity2000-male}
  female: {table: annuity2000-female}
annuity: {timing: advance, frequency: 12}
filed: {rates: rates.csv, quote: income, per: 1000}
