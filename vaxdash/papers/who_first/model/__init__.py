"""The delay model of Rocha Filho et al. 2021: nine age groups and a high-contact group."""
