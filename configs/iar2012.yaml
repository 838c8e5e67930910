# The NAIC's generational table for individual annuities (Model 821). It has no interest or year of its own.
name: 2012 IAR
base_year: 2012
round_q: 6
lives:
  male: {table: iam2012-period-male, improvement: {model: geometric, scale: g2-male}}
  female: {table: iam2012-period-female, improvement: {model: geometric, scale: g2-female}}
