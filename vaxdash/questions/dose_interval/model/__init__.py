"""The dose-interval model of Ferreira et al. 2021."""
