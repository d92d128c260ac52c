"""The SEIQRS-V map model of Barreiro et al. 2022: an epidemic in each cell of a population grid."""
