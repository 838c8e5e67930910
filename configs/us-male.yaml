# Fitted to data from the Human Mortality Database (mortality.org; CC BY 4.0), United States.
# Made by: lifecheck fit-improvement --deaths USA.Deaths_1x1.txt --exposures USA.Exposures_1x1.txt --sex male --ages 20-104 --years 1961-2006 --structure h1 --order 1 --weights none --iota free --interest 4% --output us-male.yaml
# USA.Deaths_1x1.txt: SHA-256 c3613b45c654ca1678cfda8b40283f3cc12c7c9e51ab0b353773a531268ef045
# USA.Exposures_1x1.txt: SHA-256 d044b913c2a034bdd7622741e31e73c75745e87795a5ddbf73ad1739f2d8bbba
# Constraints: beta adds up to 1; the level of iota is fitted.
# Warning: beta is negative at age 94, 101, 102: mortality there moves against the rest.
# Warning: The level of iota trades off against the mean of kappa: life expectancy at 40 is 44.1 as fitted, and 37.4 with --iota centred.
version: 1
name: US men, stochastic (h1, AR(1)), fitted to 1961-2006
base_year: 2006
table: "us-male-table.csv"  # q = 1 - exp(-m) in the base year
interest: 4%
annuity: {timing: arrears}
improvement:
  model: stochastic
  beta: "us-male-beta.csv"
  cohort: "us-male-cohort.csv"
  kappa:
    mean: -0.4797915194
    sd: 1.164549199
    ar: [0.4043706889]
    last: [-0.7496091251]
