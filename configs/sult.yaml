# Makeham's law with the parameters of the Society of Actuaries' examination table.
name: Standard Ultimate Life Table, 5%
law: {name: makeham, A: 0.00022, B: 2.7e-6, c: 1.124}
interest: 5%
annuity: {timing: advance}
