# lifecheck rule-of-thumb --basis pollard-elt15-male
name: Pollard (2002), Table 2, ELT15 males
table: elt15-male
interest: 5%
