name: Annuity 2000, with no improvement
lives:
  male: {table: annuity2000-male}
  female: {table: annuity2000-female}
