# McCutcheon (1980), Tables 2 and 3. The 1968 base is PA(90)'s logit line moved 22/20 years of age.
name: PA(90) base of 1968, improving 15% in 20 years
base_year: 1968
year: 1990
max_age: 117
improvement: {model: geometric, rate: 0.00809302}  # 1 - 0.85^(1/20)
lives:
  male: {law: {name: logit, coefficients: [-3.116366, 4.480294]}}
  female: {law: {name: logit, coefficients: [-3.752042, 5.44337]}}
annuity: {timing: arrears}
