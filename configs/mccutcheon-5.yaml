# McCutcheon (1980), Tables 2 and 3.
name: PA(90) base of 1968, improving 5% in 20 years
extends: mccutcheon-15
improvement: {model: geometric, rate: 0.00256138}  # 1 - 0.95^(1/20)
