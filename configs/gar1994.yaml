# The generational table for group annuities: 1994 GAM Static, projected by Scale AA.
name: 1994 GAR
base_year: 1994
lives:
  male: {table: gam1994-male, improvement: {model: geometric, scale: aa-male}}
  female: {table: gam1994-female, improvement: {model: geometric, scale: aa-female}}
