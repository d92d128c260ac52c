"""The vaccination model of Ferreira et al. 2021, with arrays in and arrays out.

A `Model` holds the `Population`, the `Course` of transmission and the `Vaccine`. A `Strategy` is
one way of using a `Supply`. `evaluate` runs many strategies on many `Draws` and counts each
`Measure`; `simulate` runs one strategy day by day. Both plan the doses in `rollout/`, and then
solve the equations in `epidemic/`.

The engine never sees a `Scenario`. It may import only `compute`, `text` and `errors`.
"""
