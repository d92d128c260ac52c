"""The epidemic: who is infected, admitted and dies, given the doses of each day.

`equations` defines the model once, and `daily_update` settles each day's doses. Two solvers run
them: `integration` with `solve_ivp` for one run, and `sweep` with compiled code for many. This
package imports nothing else of the engine.
"""
