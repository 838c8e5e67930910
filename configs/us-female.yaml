# Fitted to data from the Human Mortality Database (mortality.org; CC BY 4.0), United States.
# Made by: lifecheck fit-improvement --deaths USA.Deaths_1x1.txt --exposures USA.Exposures_1x1.txt --sex female --ages 20-104 --years 1961-2006 --structure lc --order 0 --weights none --interest 4% --output us-female.yaml
# USA.Deaths_1x1.txt: SHA-256 c3613b45c654ca1678cfda8b40283f3cc12c7c9e51ab0b353773a531268ef045
# USA.Exposures_1x1.txt: SHA-256 d044b913c2a034bdd7622741e31e73c75745e87795a5ddbf73ad1739f2d8bbba
# Constraints: beta adds up to 1.
version: 1
name: US women, stochastic (lc, AR(0)), fitted to 1961-2006
base_year: 2006
table: "us-female-table.csv"  # q = 1 - exp(-m) in the base year
interest: 4%
annuity: {timing: arrears}
improvement:
  model: stochastic
  beta: "us-female-beta.csv"
  kappa:
    mean: 0.5942696803
    sd: 1.545574105
    ar: []
    last: []
