# lifecheck rule-of-thumb --basis pollard-elt15-female
name: Pollard (2002), Table 3, ELT15 females
table: elt15-female
interest: 5%
