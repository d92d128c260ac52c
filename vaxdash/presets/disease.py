"""The course of an infection (Ferreira et al. 2021, supplement, Table I)."""

INCUBATION_DAYS = 5.8  # gamma
MILD_ILLNESS_DAYS = 9.0  # nu_i
HOSPITAL_DAYS = 8.4  # nu_s

# Infectiousness, relative to a case without symptoms.
EXPOSED_INFECTIOUSNESS = 1.0  # omega
SYMPTOMATIC_INFECTIOUSNESS = 0.9  # 1 - xi
ADMITTED_INFECTIOUSNESS = 0.1  # 1 - xi_sev
