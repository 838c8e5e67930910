# The published table, as in Table 1 of McCutcheon (1980).
name: PA(90), as published
lives:
  male: {table: pa90-male}
  female: {table: pa90-female}
annuity: {timing: arrears}
