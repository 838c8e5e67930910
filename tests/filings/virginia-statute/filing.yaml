# Real rates. Source: law.onecle.com/virginia/property-and-conveyances/55-274.html
# Inferred, not stated there: the timing.
name: virginia-statute
interest: 8%
table: soa:510
annuity: {timing: arrears}
filed: {rates: rates.csv, quote: factor}
