# Solvency II's standard-formula longevity shock: every rate of mortality falls by a fifth, for good.
name: 2012 IAR with the Solvency II longevity stress
extends: iar2012
stress: -20%
